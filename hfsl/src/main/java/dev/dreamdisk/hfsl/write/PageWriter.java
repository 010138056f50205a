package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.gc.Evictor;
import dev.dreamdisk.hfsl.gc.Upkeep;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.map.StreamSelector;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stage.Assembler;
import dev.dreamdisk.hfsl.stage.PageCopies;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes or trims one page at a time. A write goes to PCM or to NAND, as the {@link Router} says. */
public final class PageWriter {
    private final Evictor evictor;
    private final Upkeep upkeep;
    private final PageReader reader;
    private final PageUsage usage;
    private final PageCopies copies;
    private final StreamSelector selector;
    private final PagePacker packer;
    private final Assembler assembler;
    private final Counters counters;
    private final Router router;
    private final StoredPage preparedPage = new StoredPage();

    public PageWriter(
            DriveSpec spec,
            Evictor evictor,
            Upkeep upkeep,
            PageReader reader,
            PageUsage usage,
            PageCopies copies,
            StreamSelector selector,
            PagePacker packer,
            Assembler assembler,
            Counters counters) {
        this.evictor = evictor;
        this.upkeep = upkeep;
        this.reader = reader;
        this.usage = usage;
        this.copies = copies;
        this.selector = selector;
        this.packer = packer;
        this.assembler = assembler;
        this.counters = counters;
        router = new Router(spec);
    }

    void write(Piece piece) throws IOException {
        evictor.keepRoom();
        if (router.toPcm(piece, usage)) {
            toPcm(piece);
        } else {
            toNand(piece);
        }
    }

    void trim(int page) throws IOException {
        selector.noteTrim(page);
        copies.trim(page);
    }

    private void toPcm(Piece piece) throws IOException {
        if (piece.otherSectors() != 0) {
            copies.save(piece.page);
        }
        piece.merge(reader, 0);
        usage.noteWrite(piece.page);
        copies.writeToPcm(piece.page, piece.sectors(), piece.buffer);
    }

    /** NAND takes only whole pages, so the rest of a partial one is read first. */
    private void toNand(Piece piece) throws IOException {
        upkeep.requireRoom();
        int lost = piece.isWholePage() ? 0 : piece.merge(reader, piece.otherSectors());
        StreamSelector.Route route = selector.ofWritten(piece.page, piece.hint);
        DataClass data = route.data();
        ByteBuffer prepared = piece.prepared;
        StoredPage stored;
        if (!piece.isWholePage()) {
            counters.add(Counter.PAGE_UPDATES, 1);
            stored = packer.pack(piece.page, piece.buffer, data).withLost(lost, reader.lostToDamage());
        } else if (prepared != null && PreparedPages.suits(prepared, packer.compressionOf(data))) {
            stored = PreparedPages.take(prepared, piece.index(), piece.buffer, preparedPage);
        } else {
            piece.merge(reader, 0);
            stored = packer.pack(piece.page, piece.buffer, data);
        }
        assembler.addWritten(route, piece.page, stored);
    }
}
