package dev.dreamdisk.tools.inspect;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Wear by channel, with neighbouring blocks joined to fit a width.
 *
 * @param rows by channel; each cell is the most worn of its blocks, or a retired one if it has any
 * @param least the fewest effective cycles of any cell
 */
public record HeatMap(List<List<BlockInfo>> rows, int blocksPerCell, double least, double most) {
    public static HeatMap of(DriveStatus status, int maxColumns) {
        int channels = status.geometry().channels();
        int perChannel = (status.blocks().size() + channels - 1) / channels;
        int perCell = (perChannel + maxColumns - 1) / maxColumns;
        Comparator<BlockInfo> worse = Comparator.comparing(
                        (BlockInfo block) -> block.state() == BlockInfo.State.RETIRED)
                .thenComparingDouble(BlockInfo::effectiveCycles);
        List<List<BlockInfo>> rows =
                Stream.<List<BlockInfo>>generate(ArrayList::new).limit(channels).toList();
        for (BlockInfo block : status.blocks()) {
            List<BlockInfo> row = rows.get(block.channel());
            if (block.index() / channels % perCell == 0) {
                row.add(block);
            } else if (worse.compare(block, row.get(row.size() - 1)) > 0) {
                row.set(row.size() - 1, block);
            }
        }
        DoubleSummaryStatistics cycles = rows.stream()
                .flatMap(List::stream)
                .mapToDouble(BlockInfo::effectiveCycles)
                .summaryStatistics();
        return new HeatMap(rows, perCell, cycles.getMin(), cycles.getMax());
    }

    /** From 0 up to, but not including, {@code steps}. */
    public int step(BlockInfo block, int steps) {
        return most == least
                ? 0
                : (int) Math.min(steps - 1, steps * (block.effectiveCycles() - least) / (most - least));
    }
}
