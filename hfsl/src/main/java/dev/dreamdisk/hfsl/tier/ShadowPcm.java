package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PinnedPages;

/**
 * What PCM would hold if it treated metadata as data, and so what the {@link MetadataShare} has gained or lost. A page that
 * only the real PCM holds is an <em>extra</em>: NAND would have taken it already, so evicting it loses nothing, and a write
 * to it is a gain. Evicting any other page is a loss, if it is rewritten before it would have left anyway.
 *
 * <p>That loss is paid at once, and refunded if it does not come about, since by the time of the first rewrite all the others
 * may be certain too. So NAND is never further behind than the account allows.
 */
final class ShadowPcm {
    /** Each page that NAND would take earns 1, so a share that spares NAND nothing adds one page to this many. */
    private static final int LOSS = 50;

    /** Half a loss, so that a share settles where it gains more than it loses. */
    private static final int GAIN = LOSS / 2;

    private final PcmIndex real;
    private final PinnedPages pinned;
    private final int mostSectors;
    private final int mostCredit;

    /** Its ring of data is what PCM would hold, and its kept pages are the extras. */
    private final PcmIndex shadow;

    private int sectors;
    private int credit;

    /** Begins with what the real PCM holds. The pages that it keeps already are taken as paid for. */
    ShadowPcm(DriveSpec spec, PcmIndex real, PinnedPages pinned, int mostKeptPages) {
        this.real = real;
        this.pinned = pinned;
        int sectorsPerPage = spec.grid().sectorsPerPage();
        // Eviction starts a page short of the high-water mark.
        mostSectors = PcmTier.highWaterSectors(spec) - (pinned.count() + 1) * sectorsPerPage;
        mostCredit = LOSS * mostKeptPages;
        shadow = real.newSibling();
        for (int node : real.linkedNodes()) {
            hold(real.page(node), real.mask(node));
        }
        earn(LOSS * real.keptCount());
    }

    boolean isInDebt() {
        return credit < 0;
    }

    /** Hears of a write, and of its sectors that would go to PCM: none if the page would go to NAND. */
    void write(int page, int mask) {
        if (pinned.contains(page)) {
            return;
        }
        if (shadow.isKept(shadow.find(page))) {
            earn(GAIN);
        }
        if (mask == 0) {
            drop(page);
            return;
        }
        hold(page, mask);
        while (sectors > mostSectors && shadow.hasData()) {
            evictColdest();
        }
    }

    void trim(int page) {
        int node = shadow.find(page);
        if (node != PcmIndex.ABSENT) {
            sectors -= Integer.bitCount(shadow.mask(node));
            shadow.remove(node);
        }
    }

    /** Hears that the real PCM holds a page. */
    void entered(int page) {
        if (shadow.find(page) == PcmIndex.ABSENT) {
            shadow.linkAsKept(shadow.findOrAdd(page), 0);
        }
    }

    /** Hears that the real PCM no longer holds a page. */
    void left(int page) {
        int node = shadow.find(page);
        if (shadow.isKept(node)) {
            shadow.remove(node);
        }
    }

    /** Pays for the eviction of a page. */
    void charge(int page) {
        int node = shadow.find(page);
        if (node != PcmIndex.ABSENT && !shadow.isKept(node)) {
            earn(-LOSS);
        }
    }

    /** Whether there is an extra. While there is none and the real PCM is full, the shadow must be full too, and evicts. */
    boolean findExtra() {
        while (shadow.keptCount() == 0 && shadow.hasData()) {
            evictColdest();
        }
        return shadow.keptCount() > 0;
    }

    /** There must be an extra. */
    int oldestExtra() {
        return shadow.page(shadow.oldestKept());
    }

    /** There must be an extra. */
    int newestExtra() {
        return shadow.page(shadow.newestKept());
    }

    private void hold(int page, int mask) {
        int node = shadow.findOrAdd(page);
        sectors += Integer.bitCount(mask & ~shadow.mask(node));
        shadow.setMask(node, mask | shadow.mask(node));
        shadow.linkAsNewest(node);
    }

    private void evictColdest() {
        int page = shadow.coldestPage();
        drop(page);
        if (real.holds(page)) {
            entered(page);
        } else {
            earn(LOSS);
        }
    }

    /** NAND would take the page now. */
    private void drop(int page) {
        earn(1);
        trim(page);
    }

    private void earn(int amount) {
        credit = Math.max(-mostCredit, Math.min(mostCredit, credit + amount));
    }
}
