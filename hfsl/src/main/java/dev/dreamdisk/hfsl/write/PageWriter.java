package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.gc.BackgroundWork;
import dev.dreamdisk.hfsl.gc.PcmEvictor;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.map.StreamSelector;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stage.PageCopies;
import dev.dreamdisk.hfsl.stage.WordlineAssembler;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.tier.MetadataShare;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Writes or trims one page at a time. A write goes to PCM or to NAND, as the {@link MediumSelector} says,
 * or to PCM if that keeps its page.
 */
public final class PageWriter {
    private final PcmEvictor evictor;
    private final MetadataShare metadata;
    private final BackgroundWork backgroundWork;
    private final PageReader reader;
    private final PageUsage usage;
    private final PageCopies copies;
    private final StreamSelector selector;
    private final PagePacker packer;
    private final WordlineAssembler assembler;
    private final Counters counters;
    private final MediumSelector medium;
    private final StoredPage preparedPage = new StoredPage();

    public PageWriter(
            DriveSpec spec,
            PcmEvictor evictor,
            MetadataShare metadata,
            BackgroundWork backgroundWork,
            PageReader reader,
            PageUsage usage,
            PageCopies copies,
            StreamSelector selector,
            PagePacker packer,
            WordlineAssembler assembler,
            Counters counters) {
        this.evictor = evictor;
        this.metadata = metadata;
        this.backgroundWork = backgroundWork;
        this.reader = reader;
        this.usage = usage;
        this.copies = copies;
        this.selector = selector;
        this.packer = packer;
        this.assembler = assembler;
        this.counters = counters;
        medium = new MediumSelector(spec);
    }

    void write(WriteFragment fragment) throws IOException {
        evictor.keepRoom();
        boolean selected = medium.toPcm(fragment, usage);
        boolean kept = fragment.hint != Hint.COLD && metadata.keeps(fragment.page, fragment.structure);
        metadata.noteWrite(fragment.page, selected ? fragment.sectors() : 0);
        if (kept) {
            toPcm(fragment);
            metadata.keep(fragment.page);
        } else if (selected) {
            toPcm(fragment);
        } else {
            toNand(fragment);
        }
    }

    void trim(int page) throws IOException {
        selector.noteTrim(page);
        metadata.noteTrim(page);
        copies.trim(page);
    }

    private void toPcm(WriteFragment fragment) throws IOException {
        if (fragment.otherSectors() != 0) {
            copies.save(fragment.page);
        }
        fragment.merge(reader, 0);
        usage.noteWrite(fragment.page);
        selector.noteHeld(fragment.page, fragment.length, fragment.knownHint());
        copies.writeToPcm(fragment.page, fragment.sectors(), fragment.buffer);
    }

    /** NAND takes only whole pages, so the rest of a partial one is read first. */
    private void toNand(WriteFragment fragment) throws IOException {
        backgroundWork.requireRoom();
        int lost = fragment.isWholePage() ? 0 : fragment.merge(reader, fragment.otherSectors());
        StreamSelector.Route route = selector.ofWritten(fragment.page, fragment.length, fragment.knownHint());
        DataClass data = route.data();
        ByteBuffer prepared = fragment.prepared;
        StoredPage stored;
        if (!fragment.isWholePage()) {
            counters.add(Counter.PAGE_UPDATES, 1);
            stored = packer.pack(fragment.page, fragment.buffer, data).withLost(lost, reader.lostToDamage());
        } else if (prepared != null && PreparedPages.suits(prepared, packer.compressionOf(data))) {
            stored = PreparedPages.take(prepared, fragment.index(), fragment.buffer, preparedPage);
        } else {
            fragment.merge(reader, 0);
            stored = packer.pack(fragment.page, fragment.buffer, data);
        }
        assembler.addWritten(route, fragment.page, stored);
    }
}
