package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Each block's wear against its life, by channel, with neighbours joined to fit a size.
 *
 * @param blocksPerCell the most blocks that one cell stands for
 * @param life the share of its life that each block has used
 */
public record HeatMap(List<Row> rows, int blocksPerCell, DoubleSummaryStatistics life) {
    /** Wear levelling keeps the most worn block well within this multiple of the mean. */
    private static final double UNEVEN_FACTOR = 1.25;

    /** A smaller lead, as a share of a block's life, is a young drive's first few cycles. */
    private static final double UNEVEN_LEAD = 0.01;

    private static final Comparator<BlockInfo> WORSE = Comparator.comparing(
                    (BlockInfo block) -> block.state() == BlockInfo.State.RETIRED)
            .thenComparingDouble(BlockInfo::lifeUsed);

    /**
     * One channel, or several.
     *
     * @param cells each is the most worn of its blocks, or a retired one if it has any
     */
    public record Row(String label, List<BlockInfo> cells) {}

    public static HeatMap of(List<BlockInfo> blocks, int channels, int maxColumns, int maxRows) {
        int along = divideUp(divideUp(blocks.size(), channels), maxColumns);
        List<Row> rows = new ArrayList<>();
        for (int channel = 0; channel < channels; channel++) {
            rows.add(new Row(label(channel, channel), new ArrayList<>()));
        }
        DoubleSummaryStatistics life = new DoubleSummaryStatistics();
        for (BlockInfo block : blocks) {
            life.accept(block.lifeUsed());
            keepWorse(rows.get(block.channel()).cells(), block.index() / channels / along, block);
        }
        return new HeatMap(rows, along, life).withRows(maxRows);
    }

    /** Joins neighbouring channels. This map must have a row for each. */
    HeatMap withRows(int maxRows) {
        int across = divideUp(rows.size(), maxRows);
        List<Row> joined = new ArrayList<>();
        for (int first = 0; first < rows.size(); first += across) {
            int end = Math.min(rows.size(), first + across);
            List<BlockInfo> cells = new ArrayList<>();
            for (Row row : rows.subList(first, end)) {
                for (int cell = 0; cell < row.cells().size(); cell++) {
                    keepWorse(cells, cell, row.cells().get(cell));
                }
            }
            joined.add(new Row(label(first, end - 1), cells));
        }
        return new HeatMap(joined, blocksPerCell * across, life);
    }

    /** From 0 for a new block up to {@code steps - 1} for one at the end of its life. */
    public static int step(BlockInfo block, int steps) {
        return (int) Math.min(steps - 1, steps * block.lifeUsed());
    }

    /** Whether a block's wear is far enough ahead of the mean to shorten the drive's life. */
    public boolean isAhead(BlockInfo block) {
        return isAhead(block.lifeUsed());
    }

    /** A sentence without its full stop, if any block is ahead. */
    public Optional<String> unevenness() {
        return !isAhead(life.getMax())
                ? Optional.empty()
                : Optional.of("Wear is uneven: the most worn block has used " + Human.percent(life.getMax())
                        + " of its life, against a mean of " + Human.percent(life.getAverage()));
    }

    private boolean isAhead(double used) {
        return used >= UNEVEN_FACTOR * life.getAverage() && used - life.getAverage() >= UNEVEN_LEAD;
    }

    private static void keepWorse(List<BlockInfo> cells, int cell, BlockInfo block) {
        if (cell == cells.size()) {
            cells.add(block);
        } else if (WORSE.compare(block, cells.get(cell)) > 0) {
            cells.set(cell, block);
        }
    }

    private static String label(int first, int last) {
        return "ch " + first + (last > first ? "-" + last : "");
    }

    private static int divideUp(int amount, int size) {
        return (amount - 1) / size + 1;
    }
}
