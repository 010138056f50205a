package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.Zone;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One wordline: its wear and, if it is programmed, its cells.
 *
 * @param recoveryGapSeconds the geometric mean of the times between its programs; 0 before the second one
 * @param content null if it is erased, or if its record is damaged or, with no valid page, has been given back to the host
 */
public record WordlineInfo(
        int index,
        int block,
        int channel,
        boolean programmed,
        boolean holdsValidPage,
        long peCycles,
        double effectiveCycles,
        double recoveryGapSeconds,
        double shiftMillivolts,
        double rber,
        @Nullable Content content) {
    /**
     * What a programmed wordline holds.
     *
     * @param ecc bch if its parity is real, and otherwise how its errors are counted
     * @param levelCounts cells at each level, lowest first, out-of-band cells included
     * @param rawErrors the errors that a read would now meet in each codeword
     */
    public record Content(
            Coding coding,
            String ecc,
            double ageSeconds,
            List<Page> pages,
            List<Zone> zones,
            List<Long> levelCounts,
            double meanDamage,
            List<Integer> rawErrors) {}

    /** A slot of the wordline; it is valid while the map still points to it. */
    public record Page(long page, int storedBytes, String compression, boolean valid) {}
}
