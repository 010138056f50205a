package dev.dreamdisk.hfsl.stage;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.space.Allocator;
import dev.dreamdisk.hfsl.space.Packing;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;

/**
 * Gathers pages into wordlines, and programs those that are complete. The map changes only then, so the table is
 * consistent whatever waits. Adding a page may program two wordlines, for which the caller has made room. Owned by the
 * HFSL thread.
 */
public final class Assembler {
    private final WaitingPages waiting;
    private final Packing packing;
    private final Allocator allocator;
    private final PageMap map;
    private final PcmTier pcm;
    private final Committer committer;

    /** By stream, the kind of its newest page. */
    private final DataClass[] classes = new DataClass[DeviceSettings.STREAMS];

    public Assembler(
            WaitingPages waiting, Packing packing, Allocator allocator, PageMap map, PcmTier pcm, Committer committer) {
        this.waiting = waiting;
        this.packing = packing;
        this.allocator = allocator;
        this.map = map;
        this.pcm = pcm;
        this.committer = committer;
    }

    public boolean isWaiting(int page) {
        return waiting.find(page) != WaitingPages.NO_SLOT;
    }

    /** The waiting pages that a commit would have to copy to PCM. */
    public int unsavedPages() {
        return waiting.unsavedCount();
    }

    /** Takes what the host wrote, which outdates every other copy. */
    public void addWritten(DataClass data, int page, StoredPage stored) throws IOException {
        add(data, page, WaitingPages.Role.UNSAVED, stored);
        committer.settle();
    }

    /** Takes a whole page, whose sectors in PCM are freed once it is programmed. */
    public void addEvicted(DataClass data, int page, StoredPage stored) throws IOException {
        add(data, page, WaitingPages.Role.EVICTED, stored);
    }

    /** Takes a page's NAND copy. Its sectors in PCM stay. */
    public void addMoved(DataClass data, int page, StoredPage stored) throws IOException {
        add(data, page, WaitingPages.Role.MOVED, stored);
    }

    /** For a page that should have moved and could not be read: its block lets go of it, and the map says why. */
    public void dropLost(int page, boolean toDamage) throws IOException {
        map.unplace(page, toDamage ? MapEntry.LOST_TO_DAMAGE : MapEntry.LOST_TO_WEAR);
        committer.settle();
    }

    /** Programs every wordline that has a live page, full or not, and says whether there was one. */
    public boolean programAll() throws IOException {
        boolean any = false;
        for (int stream = waiting.firstLiveStream(); stream >= 0; stream = waiting.firstLiveStream()) {
            program(classes[stream]);
            any = true;
        }
        return any;
    }

    private void add(DataClass data, int page, WaitingPages.Role role, StoredPage stored) throws IOException {
        waiting.kill(waiting.find(page));
        int stream = Allocator.streamOf(data);
        if (!packing.fits(waiting.wordline(stream), stored.bytes())) {
            program(data);
        }
        classes[stream] = data;
        waiting.add(stream, page, role, stored);
        if (role != WaitingPages.Role.MOVED) {
            pcm.leaving(page);
        }
        if (packing.isComplete(waiting.wordline(stream))) {
            program(data);
        }
    }

    private void program(DataClass data) throws IOException {
        int stream = Allocator.streamOf(data);
        WordlineContent content = waiting.wordline(stream);
        long opened = allocator.blocksOpened();
        int wordline = allocator.allocate(data);
        content.coding(packing.codingOf(data));
        for (int place = 0; place < content.slots(); place++) {
            int slot = WaitingPages.slotOf(stream, place);
            if (waiting.role(slot) != WaitingPages.Role.DEAD) {
                map.place(waiting.page(slot), wordline, place, content.bytes(place), content.coding() == Coding.PLAIN);
                if (waiting.role(slot) != WaitingPages.Role.MOVED) {
                    pcm.release(waiting.page(slot));
                }
                waiting.kill(slot);
            }
        }
        waiting.restart(stream, allocator.program(wordline, content));
        if (allocator.blocksOpened() != opened) {
            packing.adapt();
        }
        committer.settle();
    }
}
