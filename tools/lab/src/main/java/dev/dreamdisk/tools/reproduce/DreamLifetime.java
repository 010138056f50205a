package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.PapersChip;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ye et al., section 4: what DREAM-2 gains over the baseline, under both readings of that baseline. Immutable. */
final class DreamLifetime {
    private static final double TOLERANCE = 0.1;
    private static final List<Double> BEST_RATIOS = List.of(0.6, 0.7, 0.8);
    private static final String NO_CURVES =
            "the paper reads life off curves that its text does not give, and its baseline uses level 01 more than ours.";

    private final PapersChip chip = (PapersChip) Settings.of().wearModel().chip();
    private final LifetimeGains gains = new LifetimeGains(chip, Coding.BDC);
    private final LifetimeGains overPlainMetadata = new LifetimeGains(chip, Coding.PLAIN);

    private DreamLifetime() {}

    static Experiment experiment() {
        DreamLifetime results = new DreamLifetime();
        return new Experiment(
                "DREAM (Ye et al.): lifetime of dream2 over bdc",
                results.table(),
                results.remark(),
                List.of(
                        results.mean(),
                        results.range(),
                        results.bestRatio(),
                        highestLevel(),
                        results.metadataTrend(),
                        ClaimResult.notRunnable(
                                "Section 4.2: response time rises 6.4%, throughput falls 5.0%.",
                                "the workload, the device and the method.")));
    }

    private TextTable table() {
        TextTable table = new TextTable(1)
                .row(Stream.of(
                                Stream.of("Metadata, ratio"),
                                LifetimeGains.RATIO_TENTHS.stream().map(tenths -> "0." + tenths),
                                Stream.of("mean"))
                        .flatMap(cells -> cells)
                        .toList());
        addRows(table, gains, "");
        addRows(table, overPlainMetadata, ", plain");
        return table;
    }

    private static void addRows(TextTable table, LifetimeGains gains, String reading) {
        for (int percent : LifetimeGains.METADATA_PERCENTS) {
            List<String> row = new ArrayList<>(List.of(percent + "%" + reading));
            LifetimeGains.RATIO_TENTHS.forEach(
                    tenths -> row.add(Human.format("%+.0f%%", 100 * gains.at(tenths, percent))));
            row.add(percent(gains.atMetadata(percent)));
            table.row(row);
        }
    }

    private String remark() {
        return Human.format(
                "The paper does not say how its baseline stores metadata. coding=bdc lays it out as it does data, and the verdicts"
                        + " go by that. In the rows marked plain, the baseline's out-of-band cells hold random bits instead."
                        + " Assumed: RBER grows as cycles to the power %s, and both pages have the same ratio. A figure counts as"
                        + " reproduced if it is within a tenth.",
                chip.physics().beta());
    }

    private ClaimResult mean() {
        return ClaimResult.judged(
                "Section 1, Figure 4: life is 25.8% longer by geometric mean.",
                ClaimResult.near(gains.mean(), 0.258, TOLERANCE),
                percent(gains.mean()) + ", on our reading of the baseline.",
                NO_CURVES);
    }

    private ClaimResult range() {
        return ClaimResult.judged(
                "Figure 4: the gain runs from 12.5% to 60.8%.",
                ClaimResult.near(gains.least(), 0.125, TOLERANCE) && ClaimResult.near(gains.most(), 0.608, TOLERANCE),
                percent(gains.least()) + " to " + percent(gains.most()) + ".",
                NO_CURVES);
    }

    private ClaimResult bestRatio() {
        double best = gains.bestRatioTenths() / 10.0;
        return ClaimResult.judged(
                "Figure 4: the gain is highest at ratios of 0.6 to 0.8.",
                BEST_RATIOS.contains(best),
                "at " + best + ".",
                "the paper puts its peak down to its baseline's use of level 01, which ours does not share.");
    }

    private static ClaimResult highestLevel() {
        DoubleSummaryStatistics baseline = highestShares(Coding.BDC);
        DoubleSummaryStatistics dream = highestShares(Coding.DREAM2);
        return ClaimResult.judged(
                "Section 4.2: at those ratios the baseline has 20% or more of its cells at level 01, and DREAM-2 at most 10%.",
                baseline.getMin() >= 0.2 && dream.getMax() <= 0.1,
                Human.format(
                        "%.0f to %.0f%%, and at most %.0f%%.",
                        100 * baseline.getMin(), 100 * baseline.getMax(), 100 * dream.getMax()),
                "01 takes a quarter of the cells that hold two random bits. Even pages that overlap wholly give 15% at a ratio of"
                        + " 0.6, so the paper's baseline or its data must be other than we read them.");
    }

    private static DoubleSummaryStatistics highestShares(Coding coding) {
        return BEST_RATIOS.stream()
                .mapToDouble(ratio -> LevelCounts.user(coding, ratio).highestShare())
                .summaryStatistics();
    }

    private ClaimResult metadataTrend() {
        return ClaimResult.judged(
                "Figure 4: the gain falls as metadata grows from 5 to 15%.",
                gains.fallsWithMetadata(),
                trend(gains) + ".",
                Human.format(
                        "more metadata takes free cells from bdc too, so DREAM-2 keeps its lead. Over a baseline that"
                                + " makes no use of free out-of-band cells the gain %s (%s), but its mean is %s, against the"
                                + " paper's 25.8%%.",
                        overPlainMetadata.fallsWithMetadata() ? "does fall" : "does not fall either",
                        trend(overPlainMetadata),
                        percent(overPlainMetadata.mean())));
    }

    private static String trend(LifetimeGains gains) {
        return LifetimeGains.METADATA_PERCENTS.stream()
                .map(size -> percent(gains.atMetadata(size)))
                .collect(Collectors.joining(", "));
    }

    private static String percent(double gain) {
        return Human.format("%+.1f%%", 100 * gain);
    }
}
