package dev.dreamdisk.hfsl.stage;

import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.tier.PcmTier;
import java.io.IOException;

/**
 * The changes to a page that program nothing: it is written to PCM, saved there or trimmed. Each drops the copies that it
 * outdates.
 */
public final class PageCopies {
    private final int allSectors;
    private final WaitingPages waiting;
    private final PageMap map;
    private final PcmTier pcm;
    private final PagePacker packer;
    private final Committer committer;
    private final byte[] unpacked;

    public PageCopies(
            PageGrid grid, WaitingPages waiting, PageMap map, PcmTier pcm, PagePacker packer, Committer committer) {
        allSectors = grid.allSectors();
        this.waiting = waiting;
        this.map = map;
        this.pcm = pcm;
        this.packer = packer;
        this.committer = committer;
        unpacked = new byte[grid.pageBytes()];
    }

    /** Stores the masked sectors of {@code data}. Unless they are the whole page, {@link #save} comes first. */
    public void writeToPcm(int page, int mask, byte[] data) throws IOException {
        int slot = waiting.find(page);
        pcm.write(page, mask, data, Counter.PCM_SECTORS_WRITTEN);
        boolean whole = mask == allSectors || pcm.mask(page) == allSectors;
        if (whole || waiting.role(slot) != WaitingPages.Role.MOVED) {
            waiting.kill(slot);
        }
        if (whole) {
            map.unplace(page, MapEntry.NONE);
        }
        committer.settle();
    }

    /** Keeps a whole page that the modelled drive has in RAM. */
    public void hold(int page, byte[] data) throws IOException {
        pcm.write(page, allSectors, data, Counter.PCM_SECTORS_STAGED);
        waiting.kill(waiting.find(page));
        map.unplace(page, MapEntry.NONE);
        committer.settle();
    }

    public void trim(int page) throws IOException {
        waiting.kill(waiting.find(page));
        pcm.release(page);
        map.clear(page);
        committer.settle();
    }

    /** If the page's only copy waits for a wordline, copies it to PCM, where it is safe meanwhile. */
    public void save(int page) throws IOException {
        saveSlot(waiting.find(page));
    }

    /**
     * Copies to PCM every page whose only copy waits for a wordline, so that a commit holds all that the host wrote.
     */
    public void saveAll() throws IOException {
        while (waiting.unsavedCount() > 0) {
            saveSlot(waiting.firstUnsaved());
        }
    }

    private void saveSlot(int slot) throws IOException {
        if (waiting.role(slot) != WaitingPages.Role.UNSAVED) {
            return;
        }
        int page = waiting.page(slot);
        StoredPage stored = waiting.view(slot);
        // A lost sector is as lost in the older copy, so that one can go on standing for it.
        int mask = allSectors & ~stored.lostSectors();
        if (!packer.unpack(stored, unpacked)) {
            throw new IllegalStateException("page " + page + " does not decompress in memory");
        }
        pcm.write(page, mask, unpacked, Counter.PCM_SECTORS_STAGED);
        pcm.leaving(page);
        if (mask == allSectors) {
            map.unplace(page, MapEntry.NONE);
        }
        waiting.assign(slot, WaitingPages.Role.EVICTED);
        committer.settle();
    }
}
