package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.History;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.Packing;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.WearReading;
import dev.dreamdisk.model.device.WearLedger;
import java.util.List;
import java.util.function.Supplier;

/** Gathers a {@link DriveStatus}. */
public final class StatusTaker {
    private final DriveSpec spec;
    private final WearLedger ledger;
    private final Blocks blocks;
    private final Packing packing;
    private final PcmSurvey pcm;
    private final History history;
    private final WearGauge gauge;

    public StatusTaker(
            DriveSpec spec, WearLedger ledger, Blocks blocks, Packing packing, PcmSurvey pcm, History history) {
        this.spec = spec;
        this.ledger = ledger;
        this.blocks = blocks;
        this.packing = packing;
        this.pcm = pcm;
        this.history = history;
        gauge = new WearGauge(spec, ledger, blocks);
    }

    double lifeUsed() {
        return Math.max(Math.max(blocks.lifeUsed(), blocks.cacheLifeUsed()), pcm.lifeUsed());
    }

    WearReading read() {
        return gauge.read(pcm.lifeUsed());
    }

    Supplier<DriveStatus> capture(CounterStore counts, Inspector.Condition condition) {
        Counters total = counts.total();
        Counters atMark = counts.atMark();
        atMark.countOldPrograms(spec.geometry().shape().payloadBytes());
        Counters sinceMark = total.since(atMark);
        boolean marked = counts.isMarked();
        WearSurvey survey = new WearSurvey(spec, ledger, blocks, total.seconds());
        Supplier<PcmStatus> pcmStatus = pcm.capture();
        long mappedBytes = blocks.mappedPages() * spec.grid().pageBytes();
        long storedBytes = blocks.storedBytes();
        double fill = packing.fill();
        List<Integer> staticBlocks = blocks.staticFor(sinceMark.get(Counter.WORDLINES_PROGRAMMED) / 2);
        List<HistorySample> samples = history.list();
        return () -> {
            List<BlockInfo> blockList = survey.run();
            return new DriveStatus(
                    spec.settings(),
                    spec.geometry(),
                    spec.model(),
                    total,
                    sinceMark,
                    marked,
                    condition.wornOut(),
                    survey.summary(staticBlocks),
                    pcmStatus.get(),
                    mappedBytes,
                    storedBytes,
                    fill,
                    blockList,
                    samples,
                    condition.faults());
        };
    }
}
