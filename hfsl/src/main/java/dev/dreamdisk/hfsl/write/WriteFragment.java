package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.PageGrid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The part of the current write that falls in one page. One object is reused for every page. */
final class WriteFragment {
    private final PageGrid grid;

    /** Where the page is put together. */
    final byte[] buffer;

    long offset;
    long length;

    /** Null stands for zeros, or on a drive without data for anything. */
    private @Nullable ByteBuffer data;

    /** See {@link PreparedPages}. */
    @Nullable
    ByteBuffer prepared;

    Hint hint = Hint.NONE;
    boolean fua;
    int page;

    /** What the page holds. */
    Structure structure = Structure.UNKNOWN;

    private int from;
    private int to;

    WriteFragment(PageGrid grid) {
        this.grid = grid;
        buffer = new byte[grid.pageBytes()];
    }

    void ofWrite(
            long newOffset,
            long newLength,
            @Nullable ByteBuffer newData,
            @Nullable ByteBuffer newPrepared,
            Hint newHint,
            boolean newFua) {
        offset = newOffset;
        length = newLength;
        data = newData;
        prepared = newPrepared;
        hint = newHint;
        fua = newFua;
    }

    /** Becomes the part of the write from this address to the end of its page. */
    WriteFragment startAt(long at, Structure held) {
        page = grid.pageOf(at);
        structure = held;
        from = grid.withinPage(at);
        to = (int) Math.min(grid.pageBytes(), from + offset + length - at);
        return this;
    }

    /** The writer's hint or, without one, what the layout says. A trim's zeros are only routed as metadata. */
    Hint knownHint() {
        if (hint != Hint.NONE && hint != Hint.METADATA) {
            return hint;
        }
        return structure.isMetadata() ? Hint.METADATA : Hint.NONE;
    }

    int bytes() {
        return to - from;
    }

    boolean isWholePage() {
        return bytes() == grid.pageBytes();
    }

    /** The page's index among the write's whole pages. */
    int index() {
        return grid.pageOf(grid.offsetOf(page) - offset);
    }

    /** The mask of the page's sectors that the fragment touches. */
    int sectors() {
        return PageGrid.sectors(from, to);
    }

    /** The mask of the page's sectors that the fragment does not touch. */
    int otherSectors() {
        return grid.allSectors() & ~sectors();
    }

    /**
     * Lays the new bytes over the old ones, in {@link #buffer}. It first reads the {@code kept} sectors and those that
     * the fragment covers only in part. It throws if one of the latter is lost, and returns the mask of the kept ones
     * that are.
     */
    int merge(PageReader reader, int kept) throws IOException {
        int cut = cutAt(from) | cutAt(to);
        int lost = (kept | cut) == 0 ? 0 : reader.load(page, kept | cut, buffer);
        if ((lost & cut) != 0) {
            throw reader.lossOf(page, lost & cut);
        }
        if (data != null) {
            data.get(data.position() + (int) (grid.offsetOf(page) + from - offset), buffer, from, bytes());
        } else if (reader.hasData()) {
            Arrays.fill(buffer, from, to, (byte) 0);
        }
        return lost;
    }

    private static int cutAt(int byteOfPage) {
        return byteOfPage % PageGrid.SECTOR_BYTES == 0 ? 0 : 1 << byteOfPage / PageGrid.SECTOR_BYTES;
    }
}
