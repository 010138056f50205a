package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PcmMode;
import dev.dreamdisk.hfsl.settings.PinnedPages;
import dev.dreamdisk.hfsl.settings.Setting;

/** Decides by {@code pcm_mode} whether the part of a write that falls in one page goes to PCM or to NAND. Immutable. */
public final class MediumSelector {

    private final PcmMode mode;
    private final long ssw;
    private final PinnedPages pinned;

    public MediumSelector(DriveSpec spec) {
        mode = spec.settings().pcmMode();
        ssw = spec.settings().bytes(Setting.SSW);
        pinned = new PinnedPages(spec);
    }

    boolean toPcm(WriteFragment fragment, PageUsage usage) {
        if (mode == PcmMode.OFF || fragment.hint == Hint.COLD) {
            return false;
        }
        if (fragment.hint != Hint.NONE || mode == PcmMode.BUFFER || pinned.contains(fragment.page)) {
            return true;
        }
        boolean whole = fragment.isWholePage();
        boolean small = fragment.length < ssw || (!whole && fragment.bytes() < ssw);
        return mode == PcmMode.ADAPTIVE
                ? fragment.fua || (small && !(whole && usage.isLongCold(fragment.page)))
                : small;
    }

    /** Whether the whole pages of a write this long go to NAND as a rule. */
    public boolean usuallyToNand(long length) {
        return mode == PcmMode.OFF || (mode != PcmMode.BUFFER && length >= ssw);
    }
}
