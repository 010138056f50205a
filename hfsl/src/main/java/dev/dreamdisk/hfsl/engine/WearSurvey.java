package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.wear.WearModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sums up the wear of all wordlines. Cycles and gaps are exact. The model, which is costly, is evaluated three times a
 * block: at its least worn, its most worn and its mean wordline. Used once, by any one thread.
 */
final class WearSurvey {
    private final Config config;
    private final WearModel model;
    private final WearLedger ledger;
    private final BlockInfo.State[] states;
    private final int[] validPages;
    private final double nowSeconds;
    private final Extremes peCycles = new Extremes();
    private final Extremes effectiveCycles = new Extremes();
    private final Extremes logGaps = new Extremes();
    private final Extremes shift = new Extremes();
    private final Extremes rber = new Extremes();
    private final Extremes lifeUsed = new Extremes();

    /** The model's figures for one wordline, or for the mean of several. */
    private record Point(double unrestedCycles, double shiftMillivolts, double rber) {}

    WearSurvey(Config config, WearLedger ledger, BlockInfo.State[] states, int[] validPages, double nowSeconds) {
        this.config = config;
        model = config.model;
        this.ledger = ledger;
        this.states = states;
        this.validPages = validPages;
        this.nowSeconds = nowSeconds;
    }

    /** 0 before the wordline's second program. */
    static double gapSeconds(WearLedger ledger, int wordline) {
        return ledger.programs(wordline) < 2 ? 0 : Math.exp(ledger.meanLogGap(wordline));
    }

    List<BlockInfo> run() {
        List<BlockInfo> blocks = new ArrayList<>(states.length);
        Point unused = point((double) ledger.agedCycles(), 0, 0, 0);
        for (int block = 0; block < states.length; block++) {
            int first = block * config.wordlinesPerBlock;
            int most = first;
            Point worst = unused;
            if (ledger.isUnused(block)) {
                double aged = (double) ledger.agedCycles();
                peCycles.add(aged, aged, aged, config.wordlinesPerBlock);
                effectiveCycles.add(aged, aged, aged, config.wordlinesPerBlock);
                add(unused, unused, unused);
            } else {
                most = ledger.mostWorn(block);
                worst = point(most);
                survey(block, worst);
            }
            double life = worst.unrestedCycles / model.limitCycles();
            lifeUsed.add(life);
            blocks.add(new BlockInfo(
                    block,
                    block % config.geometry.channels(),
                    states[block],
                    validPages[block],
                    ledger.erases(block),
                    ledger.programs(first) + ledger.agedCycles(),
                    ledger.effectiveCycles(most),
                    gapSeconds(ledger, most),
                    worst.shiftMillivolts,
                    worst.rber,
                    life));
        }
        return blocks;
    }

    /** After {@link #run}. */
    WearSummary summary() {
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
                shift.spread(),
                gaps,
                rber.spread(),
                lifeUsed.spread().mean(),
                config.spareBlocks,
                Math.max(0, config.spareBlocks - retired));
    }

    private void survey(int block, Point worst) {
        int count = config.wordlinesPerBlock;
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
            age += ageSeconds(wordline);
        }
        add(point(least), point(cycles / count, logGap / count, age / count, ledger.reads(block)), worst);
    }

    private void add(Point least, Point mean, Point most) {
        shift.add(
                Math.min(least.shiftMillivolts, mean.shiftMillivolts),
                mean.shiftMillivolts,
                Math.max(mean.shiftMillivolts, most.shiftMillivolts),
                1);
        rber.add(Math.min(least.rber, mean.rber), mean.rber, Math.max(mean.rber, most.rber), 1);
    }

    private Point point(int wordline) {
        return point(
                ledger.effectiveCycles(wordline),
                ledger.meanLogGap(wordline),
                ageSeconds(wordline),
                ledger.reads(config.geometry.blockOf(wordline)));
    }

    private Point point(double effective, double logGap, double ageSeconds, long reads) {
        double unrested = model.unrestedCycles(effective, Math.exp(logGap));
        return new Point(unrested, model.stressMillivolts(unrested), model.rber(unrested, ageSeconds, reads));
    }

    private double ageSeconds(int wordline) {
        return ledger.isProgrammed(wordline) ? Math.max(0, nowSeconds - ledger.programmedAtSeconds(wordline)) : 0;
    }
}
