package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.model.store.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last power cut, as the image keeps it.
 *
 * <pre>
 *      0       1           2             3                          4 to 67
 * | number | seed | bytes at risk | lost bytes | ranges: first sector (bits 32 up) and sectors, or 0 |
 * </pre>
 */
public final class LastPowerLoss {
    private static final int RANGES = 4;
    private static final int MAX_RANGES = 64;
    public static final int WORDS = RANGES + MAX_RANGES;

    private final Region words;

    /** The loss with all its ranges, if it happened since the table was loaded. */
    private @Nullable PowerLoss whole;

    public LastPowerLoss(Region words) {
        this.words = words;
    }

    public @Nullable PowerLoss get() {
        if (whole != null) {
            return whole;
        }
        List<PowerLoss.Range> ranges = new ArrayList<>();
        for (int word = RANGES; word < WORDS && words.get(word) != 0; word++) {
            long start = (words.get(word) >>> Integer.SIZE) * PageGrid.SECTOR_BYTES;
            ranges.add(new PowerLoss.Range(
                    start, start + Integer.toUnsignedLong((int) words.get(word)) * PageGrid.SECTOR_BYTES));
        }
        return number() == 0 ? null : new PowerLoss(number(), words.get(1), words.get(2), words.get(3), ranges);
    }

    long number() {
        return words.get(0);
    }

    void set(PowerLoss loss) {
        whole = loss;
        words.set(0, loss.number());
        words.set(1, loss.seed());
        words.set(2, loss.bytesAtRisk());
        words.set(3, loss.lostBytes());
        for (int index = 0; index < MAX_RANGES; index++) {
            words.set(
                    RANGES + index,
                    index < loss.lost().size() ? pack(loss.lost().get(index)) : 0);
        }
    }

    private static long pack(PowerLoss.Range range) {
        return range.start() / PageGrid.SECTOR_BYTES << Integer.SIZE
                | (range.end() - range.start()) / PageGrid.SECTOR_BYTES;
    }
}
