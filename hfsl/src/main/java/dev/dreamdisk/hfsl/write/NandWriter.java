package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.gc.Upkeep;
import dev.dreamdisk.hfsl.map.StreamSelector;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.stage.Assembler;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Sends a piece of a write to NAND as a whole, compressed page. */
public final class NandWriter {
    private final Upkeep upkeep;
    private final PageReader reader;
    private final StreamSelector selector;
    private final PagePacker packer;
    private final Assembler assembler;
    private final Counters counters;
    private final StoredPage preparedPage = new StoredPage();

    public NandWriter(
            Upkeep upkeep,
            PageReader reader,
            StreamSelector selector,
            PagePacker packer,
            Assembler assembler,
            Counters counters) {
        this.upkeep = upkeep;
        this.reader = reader;
        this.selector = selector;
        this.packer = packer;
        this.assembler = assembler;
        this.counters = counters;
    }

    void noteTrim(int page) {
        selector.noteTrim(page);
    }

    void endWrite() {
        assembler.endWrite();
    }

    /** Programs what the host wrote and is still buffered. A drive that is worn out keeps it where a commit puts it. */
    void programBuffered() throws IOException {
        if (assembler.holdsWritten() && upkeep.makeRoom()) {
            assembler.programWritten();
        }
    }

    /** The same for the pages of the present write alone, and those that share their wordlines. */
    void programThisWrite() throws IOException {
        if (assembler.holdsThisWrite() && upkeep.makeRoom()) {
            assembler.programThisWrite();
        }
    }

    void write(Piece piece) throws IOException {
        upkeep.requireRoom();
        int lost = piece.isWholePage() ? 0 : piece.merge(reader, piece.otherSectors());
        StreamSelector.Route route = selector.ofWritten(piece.page, piece.hint);
        DataClass data = route.data();
        ByteBuffer prepared = piece.prepared;
        StoredPage stored;
        if (!piece.isWholePage()) {
            counters.add(Counter.PAGE_UPDATES, 1);
            stored = packer.pack(piece.page, piece.buffer, data).withLost(lost, reader.lostToDamage());
        } else if (prepared != null && WritePreparer.suits(prepared, packer.compressionOf(data))) {
            stored = WritePreparer.take(prepared, piece.index(), piece.buffer, preparedPage);
        } else {
            piece.merge(reader, 0);
            stored = packer.pack(piece.page, piece.buffer, data);
        }
        assembler.addWritten(route, piece.page, stored);
    }
}
