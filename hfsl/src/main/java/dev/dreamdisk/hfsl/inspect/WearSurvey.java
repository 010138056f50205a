package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.stats.SlcStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.WearModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sums up the wear of all wordlines. Cycles and gaps are exact. The model, which is costly, is evaluated three times a
 * block: at its least worn, its most worn and its mean wordline. Used once, by any one thread.
 */
final class WearSurvey {
    private final Geometry geometry;
    private final int spareBlocks;
    private final WearModel model;
    private final Chip chip;
    private final WearLedger ledger;
    private final BlockInfo.State[] states;
    private final int[] validPages;
    private final double nowSeconds;
    private final boolean measured;
    private final SlcStatus slc;
    private final Extremes peCycles = new Extremes();
    private final Extremes effectiveCycles = new Extremes();
    private final Extremes logGaps = new Extremes();
    private final Extremes shift = new Extremes();
    private final Extremes rber = new Extremes();
    private final Extremes liveRber = new Extremes();
    private final Extremes unrestedCycles = new Extremes();
    private final Extremes blockCycles = new Extremes();
    private final Extremes lifeUsed = new Extremes();

    /** The model's figures for one wordline, or for the mean of several. */
    private record Point(double unrestedCycles, double shiftMillivolts, double rber) {}

    /** It copies what it needs of the blocks, so it must be made on the drive's thread. */
    WearSurvey(DriveSpec spec, WearLedger ledger, Blocks blocks, double nowSeconds) {
        geometry = spec.geometry();
        spareBlocks = spec.spareBlocks();
        model = spec.model();
        chip = model.chip();
        this.ledger = ledger;
        states = new BlockInfo.State[blocks.count()];
        Arrays.setAll(states, blocks::state);
        validPages = new int[blocks.count()];
        Arrays.setAll(validPages, blocks::validPages);
        this.nowSeconds = nowSeconds;
        slc = blocks.cacheStatus();
        measured = spec.settings().cell().isMeasured();
    }

    /** Since it was programmed; 0 if it is erased. */
    static double ageSeconds(WearLedger ledger, int wordline, double nowSeconds) {
        return ledger.isProgrammed(wordline) ? Math.max(0, nowSeconds - ledger.programmedAtSeconds(wordline)) : 0;
    }

    /** 0 before the wordline's second program. */
    static double gapSeconds(WearLedger ledger, int wordline) {
        return ledger.programs(wordline) < 2 ? 0 : Math.exp(ledger.meanLogGap(wordline));
    }

    List<BlockInfo> run() {
        List<BlockInfo> blocks = new ArrayList<>(states.length);
        Point unused = point((double) ledger.agedCycles(), 0, 0);
        for (int block = 0; block < states.length; block++) {
            int first = block * geometry.wordlinesPerBlock();
            int most = first;
            Point worst = unused;
            if (ledger.isUnused(block)) {
                double aged = (double) ledger.agedCycles();
                peCycles.add(aged, aged, aged, geometry.wordlinesPerBlock());
                effectiveCycles.add(aged, aged, aged, geometry.wordlinesPerBlock());
                add(block, unused, unused, unused);
            } else {
                most = ledger.mostWorn(block);
                worst = point(most);
                survey(block, worst);
            }
            double life = model.lifeUsed(block, worst.unrestedCycles, ledger.peCycles(block));
            unrestedCycles.add(worst.unrestedCycles);
            blockCycles.add((double) ledger.peCycles(block));
            lifeUsed.add(model.driveLifeUsed(worst.unrestedCycles, (double) ledger.peCycles(block)));
            blocks.add(new BlockInfo(
                    block,
                    block % geometry.channels(),
                    states[block],
                    validPages[block],
                    ledger.erases(block),
                    ledger.peCycles(block),
                    ledger.effectiveCycles(most),
                    gapSeconds(ledger, most),
                    worst.shiftMillivolts,
                    worstRber(block, worst),
                    life));
        }
        return blocks;
    }

    /** After {@link #run}. */
    WearSummary summary(List<Integer> staticBlocks) {
        Spread logs = logGaps.spread();
        Spread gaps = logGaps.isEmpty()
                ? logs
                : new Spread(Math.exp(logs.min()), Math.exp(logs.mean()), Math.exp(logs.max()));
        int retired = (int) Arrays.stream(states)
                .filter(state -> state == BlockInfo.State.RETIRED)
                .count();
        return new WearSummary(
                peCycles.spread(),
                effectiveCycles.spread(),
                measured ? new Spread(Double.NaN, Double.NaN, Double.NaN) : shift.spread(),
                gaps,
                // A measured chip's RBER is set against measurements, which are of data: erased blocks would dilute it.
                (measured && !liveRber.isEmpty() ? liveRber : rber).spread(),
                lifeUsed.spread().mean(),
                model.limit(unrestedCycles.spread().mean(), blockCycles.spread().mean()),
                spareBlocks,
                Math.max(0, spareBlocks - retired),
                slc,
                staticBlocks);
    }

    private void survey(int block, Point worst) {
        int count = geometry.wordlinesPerBlock();
        int first = block * count;
        int least = first;
        double leastCycles = Double.POSITIVE_INFINITY;
        double cycles = 0;
        double logGap = 0;
        double age = 0;
        for (int wordline = first; wordline < first + count; wordline++) {
            long programs = ledger.programs(wordline);
            double effective = ledger.effectiveCycles(wordline);
            double meanLogGap = ledger.meanLogGap(wordline);
            peCycles.add((double) (programs + ledger.agedCycles()));
            effectiveCycles.add(effective);
            if (programs >= 2) {
                logGaps.add(meanLogGap);
            }
            if (effective < leastCycles) {
                leastCycles = effective;
                least = wordline;
            }
            cycles += effective;
            logGap += meanLogGap;
            age += ageSeconds(ledger, wordline, nowSeconds);
        }
        double unrested = ledger.unrestedCycles(block, cycles / count, logGap / count, chip);
        int withAge = measured ? Math.max(1, ledger.programmed(block)) : count;
        add(block, point(least), point(unrested, age / withAge, ledger.reads(block)), worst);
    }

    private void add(int block, Point least, Point mean, Point most) {
        shift.add(
                Math.min(least.shiftMillivolts, mean.shiftMillivolts),
                mean.shiftMillivolts,
                Math.max(mean.shiftMillivolts, most.shiftMillivolts),
                1);
        double lowest = Math.min(least.rber, mean.rber) * model.variation().bestFactor(block);
        double highest = worstRber(block, mean.rber > most.rber ? mean : most);
        rber.add(lowest, mean.rber, highest, 1);
        if (validPages[block] > 0) {
            liveRber.add(lowest, mean.rber, highest, validPages[block]);
        }
    }

    private double worstRber(int block, Point point) {
        return Math.min(Chip.MAX_RBER, point.rber * model.variation().worstFactor(block));
    }

    private Point point(int wordline) {
        return point(
                ledger.unrestedCycles(wordline, chip),
                ageSeconds(ledger, wordline, nowSeconds),
                ledger.reads(geometry.blockOf(wordline)));
    }

    private Point point(double unrested, double ageSeconds, long reads) {
        return new Point(unrested, chip.stressMillivolts(unrested), chip.rber(unrested, ageSeconds, reads));
    }
}
