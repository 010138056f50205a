package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.model.wear.WearModel;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A measured day carried forward as in section 5 of Mohan et al.: each chip keeps its share of the cycles, spread
 * evenly over its blocks, and all draw their gaps from those of the whole drive. Equation 6 is linear in ln gap, so the
 * geometric mean stands for that distribution.
 *
 * @param leastCycles the cycles of a block in the chip that is used least
 */
record FiveYears(double leastCycles, double meanCycles, double mostCycles, double gapSeconds) {
    static final int YEARS = 5;
    static final double SECONDS = YEARS * WearModel.SECONDS_PER_YEAR;

    static FiveYears of(List<ServerDay.BlockDay> day) {
        double days = SECONDS / ServerDay.SECONDS;
        Collection<Double> byChip = day.stream()
                .collect(Collectors.groupingBy(
                        ServerDay.BlockDay::chip, Collectors.averagingLong(ServerDay.BlockDay::cycles)))
                .values();
        double cycles =
                (double) day.stream().mapToLong(ServerDay.BlockDay::cycles).sum();
        return new FiveYears(
                days * Collections.min(byChip),
                days * cycles / day.size(),
                days * Collections.max(byChip),
                Math.exp(day.stream().mapToDouble(ServerDay.BlockDay::logGapSum).sum() / cycles));
    }

    /** The threshold shift of the most cycled block. */
    double shiftMillivolts(PapersCell cell) {
        return cell.chip().shiftMillivolts(mostCycles, gapSeconds);
    }

    /** The years from new until the most cycled block's shift reaches the limit. */
    double yearsToLimit(PapersCell cell) {
        return YEARS * cell.enduranceCycles(gapSeconds) / mostCycles;
    }
}
