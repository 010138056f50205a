package dev.dreamdisk.hfsl.read;

import dev.dreamdisk.hfsl.layout.DiskBytes;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.settings.PageGrid;
import java.io.IOException;
import java.util.Arrays;

/** The drive's contents, for reading its layout: at no cost in time or wear, and with zeros for what cannot be read. */
public final class StoredBytes implements DiskBytes {
    private final PageGrid grid;
    private final PageReader reader;
    private final Flash flash;
    private final byte[] buffer;

    /** The reader's mode is {@link PageReader.Mode#EXACT}. */
    public StoredBytes(PageGrid grid, PageReader reader, Flash flash) {
        this.grid = grid;
        this.reader = reader;
        this.flash = flash;
        buffer = new byte[grid.pageBytes()];
    }

    @Override
    public void read(long offset, byte[] into) throws IOException {
        // A failure of the queued programs belongs to their writes, and must not be taken for one of this read.
        flash.completeAll();
        for (int done = 0; done < into.length; ) {
            int from = grid.withinPage(offset + done);
            int bytes = Math.min(grid.pageBytes() - from, into.length - done);
            if (!load(grid.pageOf(offset + done), PageGrid.sectors(from, from + bytes))) {
                Arrays.fill(buffer, (byte) 0);
            }
            System.arraycopy(buffer, from, into, done, bytes);
            done += bytes;
        }
    }

    private boolean load(int page, int sectors) {
        try {
            return reader.load(page, sectors, buffer) == 0;
        } catch (IOException unreadable) {
            // The host hears of it if it reads the page. A write elsewhere must not fail for a hint.
            return false;
        }
    }
}
