package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ye et al., sections 2 and 3: three bits in two cells, counted from what the codec programs. */
final class DreamResults {
    private static final WordlineShape SHAPE = LevelCounts.SHAPE;
    private static final double THREE_BITS_IN_FOUR = 0.75;
    private static final double TOLERANCE = 0.01;
    private static final String OTHER_CELLS = "the codec's cells are not those of the paper's layouts.";

    private final WordlineCodec codec = new WordlineCodec(SHAPE);
    private final Cells cells = new Cells(SHAPE);
    private final byte[] zeros = LevelCounts.zeros();

    private record Figure(String label, double counted, double published) {
        boolean matches() {
            return ClaimResult.near(counted, published, TOLERANCE);
        }
    }

    private DreamResults() {}

    static Experiment experiment() {
        LevelCounts plain = LevelCounts.user(Coding.PLAIN, THREE_BITS_IN_FOUR);
        LevelCounts conventional = LevelCounts.user(Coding.DREAM1, THREE_BITS_IN_FOUR);
        LevelCounts dream = LevelCounts.user(Coding.DREAM2, THREE_BITS_IN_FOUR);
        Collection<Integer> flips = new DreamResults().flipsByTransition();
        List<Figure> random = List.of(
                new Figure("Mean damage, random data", plain.meanDamage(), 7.31),
                new Figure("  of it from level 01, %", 100 * plain.highestDamageShare(), 62.2));
        List<Figure> layout = List.of(
                new Figure("Mean damage, conventional layout", conventional.meanDamage(), 4.58),
                new Figure("  of it from level 01, %", 100 * conventional.highestDamageShare(), 49.7));
        List<Figure> coded = List.of(
                new Figure("Mean damage, DREAM-2", dream.meanDamage(), 3.22),
                new Figure(
                        "  below conventional, %", 100 * (1 - dream.meanDamage() / conventional.meanDamage()), 29.7));
        List<Figure> errors = List.of(
                new Figure(
                        "Bits flipped by errors of one level",
                        flips.stream().mapToInt(bits -> bits).sum(),
                        12),
                new Figure("  over so many transitions", flips.size(), 10));
        TextTable table = new TextTable(1).row("", "counted", "published");
        Stream.of(random, layout, coded, errors)
                .flatMap(List::stream)
                .forEach(figure ->
                        table.row(figure.label(), Human.number(figure.counted()), Human.number(figure.published())));
        return new Experiment(
                "DREAM (Ye et al.): three bits in two cells",
                table,
                "A figure counts as reproduced if it is within 1%.",
                List.of(
                        ClaimResult.notRunnable(
                                "Figure 1: the damage of each level, by P/E cycles.",
                                "the chip and the curves. Their four values at 8,000 cycles are an input here."),
                        judge("Section 2: random data has damage 7.31, 62.2% from level 01.", random, "%s and %s%%."),
                        judge("Section 2: the conventional layout has 4.58, 49.7% from 01.", layout, "%s and %s%%."),
                        judge("Table 1: DREAM-2 has damage 3.22, which is 29.7% less.", coded, "%s and %s%%."),
                        judge("Figure 2: errors flip 12 bits over 10 transitions.", errors, "%s over %s."),
                        ClaimResult.notRunnable(
                                "Section 3.1: coding at 1.4-1.7 GB/s, decoding at 1.8-2.2.",
                                "the prototype and the name of its CPU. docs/how-it-works/performance.md has this codec's speed.")));
    }

    private static ClaimResult judge(String claim, List<Figure> figures, String pattern) {
        return ClaimResult.judged(
                claim,
                figures.stream().allMatch(Figure::matches),
                Human.format(
                        pattern,
                        figures.stream()
                                .map(figure -> Human.number(figure.counted()))
                                .toArray()),
                OTHER_CELLS);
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
}
