package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.Hint;

/** The fusion modes: whether a write's share of one page goes to PCM or to NAND. */
final class Router {
    private Router() {}

    /** {@code longCold} says that the page has data, and no recent write. */
    static boolean toPcm(
            Config config, int page, long requestBytes, int pieceBytes, Hint hint, boolean fua, boolean longCold) {
        if (config.pcmMode == Config.PcmMode.OFF || hint == Hint.COLD) {
            return false;
        }
        if (hint != Hint.NONE || config.pcmMode == Config.PcmMode.BUFFER || config.isPinned(page)) {
            return true;
        }
        boolean whole = pieceBytes == config.pageBytes;
        boolean small = requestBytes < config.ssw || (!whole && pieceBytes < config.ssw);
        return config.pcmMode == Config.PcmMode.ADAPTIVE ? fua || (small && !(whole && longCold)) : small;
    }
}
