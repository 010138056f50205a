package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.LevelForecast;
import dev.dreamdisk.model.wear.Chip;
import java.util.Arrays;

/**
 * What a program does on a drive without data: the levels that random bits would give on average, and their weight.
 * One wordline is often like the last, whose answer is kept.
 */
final class ExpectedLevels {
    private final Geometry geometry;
    private final Chip chip;
    private final LevelForecast forecast;
    private final long[] counts;
    private Coding coding = Coding.PLAIN;
    private int slots;
    private int payloadBytes;
    private int firstBytes;
    private double weight;

    ExpectedLevels(Geometry geometry, Chip chip) {
        this.geometry = geometry;
        this.chip = chip;
        forecast = new LevelForecast(geometry.shape());
        counts = new long[geometry.countedLevels()];
    }

    /** The cells at each level, which the caller must not change. */
    long[] countsOf(WordlineContent content) {
        if (content.slots() != slots
                || content.coding() != coding
                || content.payloadBytes() != payloadBytes
                || content.bytes(0) != firstBytes) {
            slots = content.slots();
            coding = content.coding();
            payloadBytes = content.payloadBytes();
            firstBytes = content.bytes(0);
            Arrays.fill(counts, 0);
            forecast.addExpectedLevels(coding, payloadBytes, firstBytes, geometry.metadataBytes(slots), counts);
            weight = chip.cycleWeight(chip.meanDamage(counts));
        }
        return counts;
    }

    /** The effective cycles that a program with the last {@link #countsOf} adds. */
    double weight() {
        return weight;
    }
}
