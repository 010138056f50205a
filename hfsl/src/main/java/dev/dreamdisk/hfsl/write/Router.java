package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PcmMode;
import dev.dreamdisk.hfsl.settings.PinnedPages;
import dev.dreamdisk.hfsl.settings.Setting;

/** The fusion modes: whether a write's share of one page goes to PCM or to NAND. Immutable. */
public final class Router {

    private final PcmMode mode;
    private final long ssw;
    private final PinnedPages pinned;

    public Router(DriveSpec spec) {
        mode = spec.settings().pcmMode();
        ssw = spec.settings().bytes(Setting.SSW);
        pinned = new PinnedPages(spec);
    }

    boolean toPcm(Piece piece, PageUsage usage) {
        if (mode == PcmMode.OFF || piece.hint == Hint.COLD) {
            return false;
        }
        if (piece.hint != Hint.NONE || mode == PcmMode.BUFFER || pinned.contains(piece.page)) {
            return true;
        }
        boolean whole = piece.isWholePage();
        boolean small = piece.length < ssw || (!whole && piece.bytes() < ssw);
        return mode == PcmMode.ADAPTIVE ? piece.fua || (small && !(whole && usage.isLongCold(piece.page))) : small;
    }

    /** Whether the whole pages of a write this long go to NAND as a rule. */
    public boolean usuallyToNand(long length) {
        return mode == PcmMode.OFF || (mode != PcmMode.BUFFER && length >= ssw);
    }
}
