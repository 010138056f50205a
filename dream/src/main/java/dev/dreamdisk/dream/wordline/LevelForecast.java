package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** The levels that {@link WordlineCodec} gives on average, for runs that have no data. */
public final class LevelForecast {
    private final AreaLayout user;
    private final AreaLayout oob;
    private final AreaLayout trailer;
    private final long cells;
    private final double[] expected;

    public LevelForecast(WordlineShape shape) {
        user = new AreaLayout(shape.userWords(), shape.planes());
        oob = new AreaLayout(shape.metadataWords(), shape.planes());
        trailer = new AreaLayout(shape.oobWords() - shape.metadataWords(), shape.planes());
        expected = new double[shape.map().levels()];
        cells = (long) shape.planeWords() * Long.SIZE;
    }

    /** Adds what {@link Cells#countLevels} would add on average, to the nearest cell. */
    public void addExpectedLevels(
            Coding coding, int payloadBytes, int firstPageBytes, int metadataBytes, long[] counts) {
        Arrays.fill(expected, 0);
        user.plan(coding, payloadBytes, firstPageBytes).expect(user, expected);
        oob.plan(coding, metadataBytes, metadataBytes / 2).expect(oob, expected);
        PlainCode.INSTANCE.expect(trailer, expected);
        long lowest = cells;
        for (int level = 1; level < expected.length; level++) {
            long count = (long) (expected[level] + 0.5);
            counts[level] += count;
            lowest -= count;
        }
        counts[0] += lowest;
    }
}
