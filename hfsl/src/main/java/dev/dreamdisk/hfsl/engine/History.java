package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.util.ArrayList;
import java.util.List;

/** A bounded record of the drive's life. When it fills, every other sample goes and the spacing doubles. Owned by the HFSL thread. */
final class History {
    private static final int MAX_SAMPLES = 128;
    private static final int SAMPLE_WORDS = 6;
    static final int WORDS = MAX_SAMPLES * SAMPLE_WORDS;

    private static final long FIRST_SPACING_WORDLINES = 64;

    private final Region samples;
    private final Region device;
    private final Tally tally;
    private final Blocks blocks;
    private final WearLedger ledger;
    private final double wordlines;
    private long dueAtWordlines;

    History(Config config, Store store, Tally tally, Blocks blocks, WearLedger ledger) {
        samples = Area.HISTORY.in(store);
        device = Area.DEVICE.in(store);
        this.tally = tally;
        this.blocks = blocks;
        this.ledger = ledger;
        wordlines = config.geometry.wordlines();
        scheduleNext();
    }

    void sampleIfDue(double nowSeconds) {
        if (tally.get(Counter.WORDLINES_PROGRAMMED) < dueAtWordlines) {
            return;
        }
        int at = count() * SAMPLE_WORDS;
        double aged = (double) ledger.agedCycles();
        samples.set(at, Double.doubleToLongBits(nowSeconds));
        samples.set(at + 1, tally.get(Counter.HOST_BYTES_WRITTEN));
        samples.set(at + 2, tally.get(Counter.PAGES_WRITTEN));
        samples.set(
                at + 3, Double.doubleToLongBits((double) tally.get(Counter.WORDLINES_PROGRAMMED) / wordlines + aged));
        samples.set(at + 4, Double.doubleToLongBits(tally.stress() / wordlines + aged));
        samples.set(at + 5, Double.doubleToLongBits(blocks.lifeUsed()));
        if (count() + 1 < MAX_SAMPLES) {
            device.set(Area.HISTORY_SAMPLES, count() + 1);
        } else {
            halve();
        }
        scheduleNext();
    }

    List<HistorySample> list() {
        List<HistorySample> list = new ArrayList<>();
        for (int at = 0; at < count() * SAMPLE_WORDS; at += SAMPLE_WORDS) {
            list.add(new HistorySample(
                    real(at), samples.get(at + 1), samples.get(at + 2), real(at + 3), real(at + 4), real(at + 5)));
        }
        return list;
    }

    private void halve() {
        for (int word = 0; word < WORDS / 2; word++) {
            samples.set(word, samples.get(word + (word / SAMPLE_WORDS + 1L) * SAMPLE_WORDS));
        }
        device.set(Area.HISTORY_SAMPLES, MAX_SAMPLES / 2);
        device.set(Area.HISTORY_DOUBLINGS, device.get(Area.HISTORY_DOUBLINGS) + 1);
    }

    private int count() {
        return (int) device.get(Area.HISTORY_SAMPLES) & MAX_SAMPLES - 1;
    }

    private double real(int word) {
        return Double.longBitsToDouble(samples.get(word));
    }

    private void scheduleNext() {
        dueAtWordlines = (count() + 1) * FIRST_SPACING_WORDLINES << device.get(Area.HISTORY_DOUBLINGS);
    }
}
