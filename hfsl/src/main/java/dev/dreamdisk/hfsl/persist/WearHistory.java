package dev.dreamdisk.hfsl.persist;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.model.store.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** A bounded record of the drive's life. When it fills, every other sample goes and the spacing doubles. */
public final class WearHistory {
    private static final int MAX_SAMPLES = 128;
    private static final int SAMPLE_WORDS = 6;
    public static final int WORDS = MAX_SAMPLES * SAMPLE_WORDS;

    // The words of the state.
    private static final int COUNT = 0;
    private static final int DOUBLINGS = 1;

    private static final long FIRST_SPACING_WORDLINES = 64;

    /**
     * The mapped share is stored above the pages written, plus one, so that 0 can stand for a share that is not known.
     */
    private static final int MAPPED_SHIFT = 52;

    private static final double MAPPED_UNITS = 4000;

    private final Region samples;
    private final Region state;
    private final Counters counters;
    private final DoubleSupplier clockSeconds;
    private final DoubleSupplier lifeUsed;
    private final DoubleSupplier mappedShare;
    private final double wordlines;
    private final double agedCycles;
    private long dueAtWordlines;

    public WearHistory(
            Region samples,
            Region state,
            Counters counters,
            DoubleSupplier clockSeconds,
            DoubleSupplier lifeUsed,
            DoubleSupplier mappedShare,
            int wordlines,
            long agedCycles) {
        this.samples = samples;
        this.state = state;
        this.counters = counters;
        this.clockSeconds = clockSeconds;
        this.lifeUsed = lifeUsed;
        this.mappedShare = mappedShare;
        this.wordlines = wordlines;
        this.agedCycles = (double) agedCycles;
        scheduleNext();
    }

    public void sampleIfDue() {
        long programmed = counters.get(Counter.WORDLINES_PROGRAMMED);
        if (programmed < dueAtWordlines) {
            return;
        }
        int at = count() * SAMPLE_WORDS;
        samples.set(at, Double.doubleToLongBits(clockSeconds.getAsDouble()));
        samples.set(at + 1, counters.get(Counter.HOST_BYTES_WRITTEN));
        long mapped = 1 + Math.round(Math.min(1, mappedShare.getAsDouble()) * MAPPED_UNITS);
        samples.set(at + 2, mapped << MAPPED_SHIFT | counters.get(Counter.PAGES_WRITTEN));
        samples.set(at + 3, Double.doubleToLongBits((double) programmed / wordlines + agedCycles));
        samples.set(at + 4, Double.doubleToLongBits(counters.stress() / wordlines + agedCycles));
        samples.set(at + 5, Double.doubleToLongBits(lifeUsed.getAsDouble()));
        if (count() + 1 < MAX_SAMPLES) {
            state.set(COUNT, count() + 1);
        } else {
            halve();
        }
        scheduleNext();
    }

    public List<HistorySample> list() {
        List<HistorySample> list = new ArrayList<>();
        for (int at = 0; at < count() * SAMPLE_WORDS; at += SAMPLE_WORDS) {
            long mapped = samples.get(at + 2) >>> MAPPED_SHIFT;
            list.add(new HistorySample(
                    real(at),
                    samples.get(at + 1),
                    samples.get(at + 2) & (1L << MAPPED_SHIFT) - 1,
                    real(at + 3),
                    real(at + 4),
                    real(at + 5),
                    mapped == 0 ? Double.NaN : (double) (mapped - 1) / MAPPED_UNITS));
        }
        return list;
    }

    private void halve() {
        for (int word = 0; word < WORDS / 2; word++) {
            samples.set(word, samples.get(word + (word / SAMPLE_WORDS + 1L) * SAMPLE_WORDS));
        }
        state.set(COUNT, MAX_SAMPLES / 2);
        state.set(DOUBLINGS, state.get(DOUBLINGS) + 1);
    }

    private int count() {
        return (int) state.get(COUNT) & MAX_SAMPLES - 1;
    }

    private double real(int word) {
        return Double.longBitsToDouble(samples.get(word));
    }

    private void scheduleNext() {
        dueAtWordlines = (count() + 1) * FIRST_SPACING_WORDLINES << state.get(DOUBLINGS);
    }
}
