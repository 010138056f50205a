package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.gc.PcmEvictor;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stage.PageCopies;
import java.io.IOException;
import java.util.Arrays;

/**
 * Absorbs quick rewrites of a page, as a drive's RAM does. A page that is written goes to NAND and opens a window of so many
 * writes. Its rewrites within that are held, and only the last is programmed, when the window ends or at a flush.
 *
 * <p>The image holds such a page as it does one that waits for its wordline, so the window itself need not be stored.
 */
public final class RewriteWindow {
    private static final int NONE = -1;

    private final PcmEvictor evictor;
    private final PageCopies copies;
    private final PageReader reader;

    /** A ring with a place for each of the latest writes: the page whose window it opened, or {@link #NONE}. */
    private final int[] pages;

    private final boolean[] rewritten;
    private int oldest;

    public RewriteWindow(DriveSpec spec, PcmEvictor evictor, PageCopies copies, PageReader reader) {
        this.evictor = evictor;
        this.copies = copies;
        this.reader = reader;
        long bytes = spec.settings().hasPcm() ? 0 : spec.settings().bytes(Setting.REWRITE_WINDOW);
        pages = new int[(int) (bytes / spec.grid().pageBytes())];
        rewritten = new boolean[pages.length];
        Arrays.fill(pages, NONE);
    }

    /** Whether it has taken the fragment. If not, the caller writes it. */
    boolean absorb(WriteFragment fragment) throws IOException {
        if (pages.length == 0 || !fragment.isWholePage() || fragment.fua || fragment.hint != Hint.NONE) {
            return false;
        }
        end(oldest);
        int place = find(fragment.page);
        if (place == NONE) {
            pages[oldest] = fragment.page;
        } else {
            evictor.keepRoom();
            fragment.merge(reader, 0);
            copies.hold(fragment.page, fragment.buffer);
            rewritten[place] = true;
        }
        oldest = (oldest + 1) % pages.length;
        return place != NONE;
    }

    void flush() throws IOException {
        for (int place = 0; place < pages.length; place++) {
            end(place);
        }
    }

    private void end(int place) throws IOException {
        if (rewritten[place]) {
            evictor.evictIfHeld(pages[place]);
        }
        pages[place] = NONE;
        rewritten[place] = false;
    }

    private int find(int page) {
        for (int place = 0; place < pages.length; place++) {
            if (pages[place] == page) {
                return place;
            }
        }
        return NONE;
    }
}
