package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.WearReading;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import java.io.IOException;
import java.util.function.Supplier;

/** Questions about a drive that leave no trace on it. */
public final class Inspector {
    /** What keeps a drive from serving as it should. */
    public record Condition(boolean wornOut, FaultStatus faults) {}

    private final CounterStore counts;
    private final Supplier<Condition> condition;
    private final StatusTaker status;
    private final Locator locator;
    private final WordlineViewer wordlines;
    private final Verifier verifier;

    public Inspector(
            CounterStore counts,
            Supplier<Condition> condition,
            StatusTaker status,
            Locator locator,
            WordlineViewer wordlines,
            Verifier verifier) {
        this.counts = counts;
        this.condition = condition;
        this.status = status;
        this.locator = locator;
        this.wordlines = wordlines;
        this.verifier = verifier;
    }

    /** The counters over the drive's life. */
    public Counters counters() {
        return counts.total();
    }

    /** The counters since the mark, or over the drive's life if there is none. */
    public Counters sinceMark() {
        return counts.total().since(counts.atMark());
    }

    public long count(Counter counter) {
        return counts.get(counter);
    }

    /** An estimate that costs nothing: open blocks count as they were when they were last closed. */
    public double lifeUsed() {
        return status.lifeUsed();
    }

    /** A few figures of {@link #capture}, to the digit, at the cost of only the blocks that have changed since the last call. */
    public WearReading reading() {
        return status.read();
    }

    /** Copies what little must be consistent. The walk over all wordlines is left to the result, which any thread may run. */
    public Supplier<DriveStatus> capture() {
        return status.capture(counts, condition.get());
    }

    public FaultStatus faults() {
        return condition.get().faults();
    }

    public Location locate(long offset) {
        return locator.locate(offset);
    }

    public WordlineInfo wordline(long index) throws IOException {
        return wordlines.view(index);
    }

    Verifier verifier() {
        return verifier;
    }
}
