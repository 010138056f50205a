package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.model.wear.Chip;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Ye et al., Figure 4: the life of dream2 over that of bdc, by compression ratio and metadata size. Immutable. */
final class LifetimeGains {
    static final List<Integer> RATIO_TENTHS =
            IntStream.rangeClosed(1, 9).boxed().toList();
    static final List<Integer> METADATA_PERCENTS = List.of(5, 10, 15);

    private record GainPoint(int ratioTenths, int metadataPercent, double factor) {}

    private final List<GainPoint> points = new ArrayList<>();

    /** {@code baselineOutOfBand} is how the baseline stores its metadata, which the paper does not say. */
    LifetimeGains(Chip chip, Coding baselineOutOfBand) {
        Map<Integer, LevelCounts> baselineMetadata = metadata(baselineOutOfBand);
        Map<Integer, LevelCounts> dreamMetadata = metadata(Coding.DREAM2);
        for (int tenths : RATIO_TENTHS) {
            LevelCounts baseline = LevelCounts.user(Coding.BDC, tenths / 10.0);
            LevelCounts dream = LevelCounts.user(Coding.DREAM2, tenths / 10.0);
            for (int percent : METADATA_PERCENTS) {
                double factor = chip.cycleWeight(baseline.plus(Objects.requireNonNull(baselineMetadata.get(percent)))
                                .meanDamage())
                        / chip.cycleWeight(dream.plus(Objects.requireNonNull(dreamMetadata.get(percent)))
                                .meanDamage());
                points.add(new GainPoint(tenths, percent, factor));
            }
        }
    }

    /** Every gain is a share: 0.25 for a quarter longer. Means are geometric, as in the paper. */
    double at(int ratioTenths, int metadataPercent) {
        return mean(point -> point.ratioTenths == ratioTenths && point.metadataPercent == metadataPercent);
    }

    double atMetadata(int percent) {
        return mean(point -> point.metadataPercent == percent);
    }

    double mean() {
        return mean(point -> true);
    }

    double least() {
        return points.stream().mapToDouble(GainPoint::factor).min().orElseThrow() - 1;
    }

    double most() {
        return points.stream().mapToDouble(GainPoint::factor).max().orElseThrow() - 1;
    }

    int bestRatioTenths() {
        return Collections.max(
                RATIO_TENTHS, Comparator.comparingDouble(tenths -> mean(point -> point.ratioTenths == tenths)));
    }

    boolean fallsWithMetadata() {
        return IntStream.range(1, METADATA_PERCENTS.size())
                .allMatch(
                        step -> atMetadata(METADATA_PERCENTS.get(step)) < atMetadata(METADATA_PERCENTS.get(step - 1)));
    }

    private double mean(Predicate<GainPoint> which) {
        return Math.expm1(points.stream()
                .filter(which)
                .mapToDouble(point -> Math.log(point.factor))
                .average()
                .orElseThrow());
    }

    private static Map<Integer, LevelCounts> metadata(Coding coding) {
        return METADATA_PERCENTS.stream()
                .collect(Collectors.toMap(
                        percent -> percent, percent -> LevelCounts.outOfBand(coding, percent / 100.0)));
    }
}
