package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.dream.wordline.CellDamage;
import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Cells that the codec programmed with random bits, counted by level. Immutable. */
final class LevelCounts {
    static final WordlineShape SHAPE = new WordlineShape(4096, 2);

    private static final int WORDLINES = 200;
    private static final int LEVELS = 4;
    private static final int HIGHEST = LEVELS - 1;

    private final long[] counts;

    private LevelCounts(long[] counts) {
        this.counts = counts;
    }

    /** The user cells, when both pages are compressed to {@code ratio}. */
    static LevelCounts user(Coding coding, double ratio) {
        return count(coding, ratio, 0, Cells::countUserLevels);
    }

    /** The out-of-band cells, when the metadata is this share of a page. */
    static LevelCounts outOfBand(Coding coding, double metadataShare) {
        LevelCounts all = count(coding, 0, metadataShare, Cells::countLevels);
        LevelCounts user = count(coding, 0, metadataShare, Cells::countUserLevels);
        return new LevelCounts(IntStream.range(0, LEVELS)
                .mapToLong(level -> all.counts[level] - user.counts[level])
                .toArray());
    }

    /** A payload of zeros, which the scrambler turns into random bits. */
    static byte[] zeros() {
        return new byte[SHAPE.payloadBytes() + WordlineShape.SLACK_BYTES];
    }

    LevelCounts plus(LevelCounts other) {
        return new LevelCounts(IntStream.range(0, LEVELS)
                .mapToLong(level -> counts[level] + other.counts[level])
                .toArray());
    }

    double meanDamage() {
        return CellDamage.mean(counts);
    }

    /** The share of the cells that are at level 01. */
    double highestShare() {
        return (double) counts[HIGHEST] / (double) Arrays.stream(counts).sum();
    }

    /** The share of the damage that level 01 does. */
    double highestDamageShare() {
        return highestShare() * CellDamage.of(HIGHEST) / meanDamage();
    }

    private static LevelCounts count(
            Coding coding, double ratio, double metadataShare, BiConsumer<Cells, long[]> counter) {
        WordlineCodec codec = new WordlineCodec(SHAPE);
        Cells cells = new Cells(SHAPE);
        byte[] zeros = zeros();
        long[] counts = new long[LEVELS];
        int pageBytes = (int) (ratio * SHAPE.pageBytes());
        for (int cycle = 0; cycle < WORDLINES; cycle++) {
            codec.encodeUser(coding, zeros, 2 * pageBytes, pageBytes, 1, cycle, cells);
            codec.encodeOob(zeros, (int) (metadataShare * SHAPE.payloadBytes()), 1, cycle, cells);
            counter.accept(cells, counts);
        }
        return new LevelCounts(counts);
    }
}
