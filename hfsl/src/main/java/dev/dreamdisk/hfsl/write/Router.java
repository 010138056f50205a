package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PinnedPages;
import dev.dreamdisk.hfsl.settings.Setting;

/** The fusion modes: whether a write's share of one page goes to PCM or to NAND. Immutable. */
final class Router {
    private enum Mode {
        TIER,
        BUFFER,
        ADAPTIVE,
        OFF
    }

    private final Mode mode;
    private final long ssw;
    private final PinnedPages pinned;

    Router(DriveSpec spec) {
        mode = spec.settings().choice(Setting.PCM_MODE, Mode.class);
        ssw = spec.settings().bytes(Setting.SSW);
        pinned = new PinnedPages(spec);
    }

    boolean toPcm(Piece piece, PageUsage usage) {
        if (mode == Mode.OFF || piece.hint == Hint.COLD) {
            return false;
        }
        if (piece.hint != Hint.NONE || mode == Mode.BUFFER || pinned.contains(piece.page)) {
            return true;
        }
        boolean whole = piece.isWholePage();
        boolean small = piece.length < ssw || (!whole && piece.bytes() < ssw);
        return mode == Mode.ADAPTIVE ? piece.fua || (small && !(whole && usage.isLongCold(piece.page))) : small;
    }

    /** Whether the whole pages of a write this long go to NAND as a rule. */
    boolean usuallyToNand(long length) {
        return mode == Mode.OFF || (mode != Mode.BUFFER && length >= ssw);
    }
}
