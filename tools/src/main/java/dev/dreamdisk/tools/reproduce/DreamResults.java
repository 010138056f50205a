package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.Damage;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.PapersChip;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ye et al., DREAM: everything is counted from cells that the codec programmed with random bits. */
public final class DreamResults {
    private static final WordlineShape SHAPE = new WordlineShape(4096, 2);
    private static final int WORDLINES = 200;

    private final WordlineCodec codec = new WordlineCodec(SHAPE);
    private final Cells cells = new Cells(SHAPE);

    /** The scrambler makes random bits of these zeros. */
    private final byte[] zeros = new byte[SHAPE.payloadBytes() + WordlineShape.SLACK_BYTES];

    private DreamResults() {}

    public static String text() {
        DreamResults results = new DreamResults();
        return results.threeBitsInTwoCells() + results.lifetime();
    }

    private String threeBitsInTwoCells() {
        TextTable table = new TextTable(1).row("", "computed", "published", "verdict");
        List<String> labels =
                List.of("Mean damage, random data", "Mean damage, conventional layout", "Mean damage, DREAM-2");
        List<Coding> codings = List.of(Coding.PLAIN, Coding.DREAM1, Coding.DREAM2);
        List<Double> published = List.of(7.31, 4.58, 3.22);
        for (int row = 0; row < labels.size(); row++) {
            double damage = damage(codings.get(row), 0.75, 0);
            table.row(
                    labels.get(row),
                    Human.format("%.3f", damage),
                    published.get(row),
                    Verdicts.of(damage, published.get(row), 0.01));
        }
        Collection<Integer> flips = flipsByTransition();
        int flipped = flips.stream().mapToInt(bits -> bits).sum();
        table.row("Transitions of one level", flips.size(), 10, Verdicts.of(flips.size(), 10, 0))
                .row("Bits that they flip", flipped, 12, Verdicts.of(flipped, 12, 0));
        return Verdicts.section(
                "DREAM (Ye et al.): three bits in two cells", table, "A damage matches if it is within 1%.");
    }

    /** Raises one cell at a time, where that leads to another combination of the code, and decodes the wordline. */
    private Collection<Integer> flipsByTransition() {
        int payloadBytes = SHAPE.payloadBytes() / 4 * 3;
        codec.encodeUser(Coding.DREAM2, zeros, payloadBytes, payloadBytes / 2, 1, 0, cells);
        codec.encodeOob(zeros, 0, 1, 0, cells);
        Set<List<Integer>> combinations =
                IntStream.range(0, 2048).mapToObj(this::groupOf).collect(Collectors.toSet());
        Map<List<List<Integer>>, Integer> flips = new HashMap<>();
        for (int cell = 0; cell < 2048; cell++) {
            List<Integer> before = groupOf(cell);
            int level = cells.level(cell);
            cells.setLevel(cell, level + 1);
            if (combinations.contains(groupOf(cell))) {
                byte[] decoded = new byte[zeros.length];
                codec.decodeUser(cells, 1, 0, 0, payloadBytes, decoded);
                flips.merge(
                        List.of(before, groupOf(cell)), BitSet.valueOf(decoded).cardinality(), Math::max);
            }
            cells.setLevel(cell, level);
        }
        return flips.values();
    }

    /** A group is the same bit of two neighbouring words. */
    private List<Integer> groupOf(int cell) {
        return List.of(cells.level(cell & ~Long.SIZE), cells.level(cell | Long.SIZE));
    }

    private String lifetime() {
        PapersChip model = (PapersChip) Settings.of().wearModel().chip();
        TextTable table = new TextTable(1)
                .row(Stream.concat(
                                Stream.of("Ratio"), IntStream.rangeClosed(1, 9).mapToObj(tenths -> "0." + tenths))
                        .toList());
        DoubleSummaryStatistics logGains = new DoubleSummaryStatistics();
        for (int percent = 5; percent <= 15; percent += 5) {
            List<String> row = new ArrayList<>(List.of(percent + "% metadata"));
            for (int tenths = 1; tenths <= 9; tenths++) {
                double gain = model.cycleWeight(damage(Coding.BDC, tenths / 10.0, percent / 100.0))
                        / model.cycleWeight(damage(Coding.DREAM2, tenths / 10.0, percent / 100.0));
                logGains.accept(Math.log(gain));
                row.add(Human.format("%+.0f%%", 100 * (gain - 1)));
            }
            table.row(row);
        }
        double mean = Math.expm1(logGains.getAverage());
        return Verdicts.section(
                "DREAM (Ye et al.): lifetime of dream2 over bdc",
                table,
                Human.format(
                        "Computed %+.1f%% to %+.1f%%, geometric mean %+.1f%%; published +12.5%% to +60.8%%, mean +25.8%%. To within a tenth, the mean %s and the range %s. "
                                + "The paper reads lifetime off curves that its text does not give. Assumed here: RBER grows as cycles to the power %s, both pages have the same ratio, "
                                + "the out-of-band cells are 20%% of a page, and bdc is our reading of the baseline.",
                        100 * Math.expm1(logGains.getMin()),
                        100 * Math.expm1(logGains.getMax()),
                        100 * mean,
                        Verdicts.of(mean, 0.258, 0.1),
                        Verdicts.of(Math.expm1(logGains.getMax()) - Math.expm1(logGains.getMin()), 0.608 - 0.125, 0.1),
                        model.physics().beta()));
    }

    /** Without metadata only the user cells are counted. */
    private double damage(Coding coding, double ratio, double metadataShare) {
        long[] levels = new long[4];
        int pageBytes = (int) (ratio * SHAPE.pageBytes());
        for (int cycle = 0; cycle < WORDLINES; cycle++) {
            codec.encodeUser(coding, zeros, 2 * pageBytes, pageBytes, 1, cycle, cells);
            if (metadataShare == 0) {
                cells.countUserLevels(levels);
            } else {
                codec.encodeOob(zeros, (int) (metadataShare * SHAPE.payloadBytes()), 1, cycle, cells);
                cells.countLevels(levels);
            }
        }
        return Damage.mean(levels);
    }
}
