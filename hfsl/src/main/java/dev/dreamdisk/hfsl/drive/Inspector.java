package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.LastPowerLoss;
import dev.dreamdisk.hfsl.inspect.PageLocator;
import dev.dreamdisk.hfsl.inspect.PcmSurvey;
import dev.dreamdisk.hfsl.inspect.WearGauge;
import dev.dreamdisk.hfsl.inspect.WearSurvey;
import dev.dreamdisk.hfsl.inspect.WordlineViewer;
import dev.dreamdisk.hfsl.layout.LayoutTracker;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.WearHistory;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.WordlinePacking;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.WearReading;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.hfsl.tier.PcmWear;
import dev.dreamdisk.hfsl.write.WearOutGuard;
import dev.dreamdisk.model.device.WearLedger;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** Answers questions about an open drive, and leaves no trace on it. */
public final class Inspector {
    private final DriveSpec spec;
    private final Counters counters;
    private final CounterStore counterStore;
    private final WearLedger ledger;
    private final Blocks blocks;
    private final WordlinePacking packing;
    private final PcmWear pcmWear;
    private final PcmSurvey pcmSurvey;
    private final WearHistory history;
    private final WearOutGuard guard;
    private final FaultTable faults;
    private final LastPowerLoss lastLoss;
    private final LayoutTracker tracker;
    private final PageLocator locator;
    private final WordlineViewer wordlines;
    private final WearGauge gauge;

    Inspector(
            DriveSpec spec,
            Counters counters,
            CounterStore counterStore,
            WearLedger ledger,
            Blocks blocks,
            WordlinePacking packing,
            PcmWear pcmWear,
            PcmSurvey pcmSurvey,
            WearHistory history,
            WearOutGuard guard,
            FaultTable faults,
            LastPowerLoss lastLoss,
            LayoutTracker tracker,
            PageLocator locator,
            WordlineViewer wordlines) {
        this.spec = spec;
        this.counters = counters;
        this.counterStore = counterStore;
        this.ledger = ledger;
        this.blocks = blocks;
        this.packing = packing;
        this.pcmWear = pcmWear;
        this.pcmSurvey = pcmSurvey;
        this.history = history;
        this.guard = guard;
        this.faults = faults;
        this.lastLoss = lastLoss;
        this.tracker = tracker;
        this.locator = locator;
        this.wordlines = wordlines;
        gauge = new WearGauge(spec, ledger, blocks);
    }

    /** The counters over the drive's life. */
    public Counters counters() {
        return counterStore.total();
    }

    /** The counters since the mark, or over the drive's life if there is none. */
    public Counters sinceMark() {
        return counterStore.total().since(counterStore.atMark());
    }

    public long count(Counter counter) {
        return counters.get(counter);
    }

    /** An estimate of the life used that costs nothing: open blocks count as they were when they were last closed. */
    public double lifeUsed() {
        return Math.max(Math.max(blocks.lifeUsed(), blocks.cacheLifeUsed()), pcmWear.lifeUsed());
    }

    /** A few figures of {@link #capture}, to the digit, at the cost of only the blocks that have changed since the last call. */
    public WearReading reading() {
        return gauge.read(pcmWear.lifeUsed());
    }

    /** Copies what little must be consistent. The walk over all wordlines is left to the result, which any thread may run. */
    public Supplier<DriveStatus> capture() {
        Counters total = counterStore.total();
        Counters atMark = counterStore.atMark();
        Counters sinceMark = total.since(atMark);
        boolean marked = counterStore.isMarked();
        WearSurvey survey = new WearSurvey(spec, ledger, blocks, total.seconds());
        Supplier<PcmStatus> pcmStatus = pcmSurvey.capture();
        long mappedBytes = blocks.mappedPages() * spec.grid().pageBytes();
        long storedBytes = blocks.storedBytes();
        double fill = packing.fill();
        List<Integer> staticBlocks = blocks.staticFor(sinceMark.get(Counter.WORDLINES_PROGRAMMED) / 2);
        List<HistorySample> samples = history.list();
        boolean wornOut = guard.isWornOut();
        FaultStatus faultStatus = faults();
        String filesystem = tracker.layout().type();
        return () -> {
            List<BlockInfo> blockList = survey.run();
            return new DriveStatus(
                    spec.settings(),
                    spec.geometry(),
                    spec.model(),
                    total,
                    sinceMark,
                    marked,
                    wornOut,
                    survey.summary(staticBlocks),
                    pcmStatus.get(),
                    mappedBytes,
                    storedBytes,
                    fill,
                    blockList,
                    samples,
                    faultStatus,
                    filesystem);
        };
    }

    public FaultStatus faults() {
        return new FaultStatus(faults.list(), faults.isReadOnly(), lastLoss.get());
    }

    public Location locate(long offset) {
        return locator.locate(offset, tracker.layout());
    }

    public WordlineInfo wordline(long index) throws IOException {
        return wordlines.view(index);
    }
}
