package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Mohan et al., Figure 3 and Table 2: five years of four servers on an SLC drive. Immutable. */
final class FiveYearResults {
    /** Our readings of the paper's "well below" and "only slightly higher". */
    private static final double WELL_BELOW = 0.75;

    private static final double SLIGHTLY_HIGHER = 1.25;

    /** The upper end of the paper's 10 to 20 years. */
    private static final double RETENTION_YEARS = 20;

    private static final double PAPERS_DRIVE_BYTES = 32.0 * (1L << 30);

    private record Run(ServerWorkload workload, ServerDay.Measured day, FiveYears years) {
        double shareInBand() {
            return (double) day.blocks().stream()
                            .filter(block -> workload.isInBand(block.gapSeconds()))
                            .count()
                    / day.blocks().size();
        }
    }

    private final PapersCell equations = PapersCell.of(CellType.SLC, RecoveryModel.EQUATIONS);
    private final PapersCell calibration = PapersCell.of(CellType.SLC, RecoveryModel.TABLE);
    private final List<Run> runs = new ArrayList<>();

    private FiveYearResults() throws IOException {
        for (ServerWorkload workload : ServerWorkload.values()) {
            ServerDay.Measured day = ServerDay.run(workload.cycleSeconds(), runs.size());
            runs.add(new Run(workload, day, FiveYears.of(day.blocks())));
        }
    }

    static Experiment experiment() throws IOException {
        FiveYearResults results = new FiveYearResults();
        return new Experiment(
                "Endurance (Mohan et al.): five years of four built workloads, on SLC",
                results.table(),
                results.remark(),
                List.of(results.cycles(), results.gaps(), results.shift(), results.slightlyHigher(), results.life()));
    }

    private TextTable table() {
        TextTable table = new TextTable(1);
        PapersCell unrested = PapersCell.of(CellType.SLC, RecoveryModel.NONE);
        row(table, "", run -> run.workload.name());
        row(table, "Published gaps, s", run -> run.workload.band());
        row(table, "Assumed time a cycle, s", run -> Human.number(run.workload.cycleSeconds()));
        row(
                table,
                "Calibrated writes a day, at 32 GB",
                run -> Human.bytes(scale() * (double) run.day.counters().get(Counter.HOST_BYTES_WRITTEN)));
        row(
                table,
                "Measured write amplification",
                run -> Human.number(
                        run.day.counters().writeAmplification((int) ServerDay.DRIVE.bytes(Setting.MAP_UNIT))));
        row(table, "Measured gap, s", run -> Human.number(run.years.gapSeconds()));
        row(table, "Blocks in the published band", run -> Human.percent(run.shareInBand()));
        row(table, "Five years: cycles, least", run -> Human.number(run.years.leastCycles()));
        row(table, "  mean", run -> Human.number(run.years.meanCycles()));
        row(table, "  most", run -> Human.number(run.years.mostCycles()));
        row(table, "Shift at the most, mV", run -> Human.number(run.years.shiftMillivolts(equations)));
        row(table, "  without recovery", run -> Human.number(run.years.shiftMillivolts(unrested)));
        row(table, "Years to 1,700 mV", run -> Human.number(run.years.yearsToLimit(equations)));
        return table;
    }

    private void row(TextTable table, String label, Function<Run, String> cell) {
        table.row(Stream.concat(Stream.of(label), runs.stream().map(cell)).toList());
    }

    private String remark() {
        return Human.format(
                "Each workload runs for a day through the HFSL on 1/%s of the paper's drive, at that share of the writes, which"
                        + " keeps cycles and gaps as they are. The day is then carried forward chip by chip, as in the paper."
                        + " Assumed: uniform random 4 KiB writes at a steady rate, a full drive, %.0f%% spare, 16 pages a block, greedy"
                        + " GC. The time a cycle is the middle of the published band; LM and MSNFS are read as reaching and passing"
                        + " 100,000 cycles.",
                Human.number(scale()), 100 * ServerDay.DRIVE.number(Setting.SPARE));
    }

    private ClaimResult cycles() {
        return ClaimResult.notRunnable(
                "Figure 3a: in five years LM and MSNFS come near 100,000 cycles or pass them, and RAD and EXCH have far fewer.",
                "Microsoft's four traces. The built workloads give " + each(run -> Human.number(run.years.meanCycles()))
                        + ", but their rates are calibrated to the paper.");
    }

    private ClaimResult gaps() {
        return ClaimResult.notRunnable(
                "Table 2: 99.8% or more of the blocks rest within one band, of thousands of seconds.",
                "the same traces. The bands are an input here; in one day they hold "
                        + each(run -> Human.format("%.0f%%", 100 * run.shareInBand())) + ".");
    }

    private ClaimResult shift() {
        return ClaimResult.judged(
                "Figure 3b: after five years every shift is well below 1,700 mV (read as under three quarters of it).",
                most(run -> run.years.shiftMillivolts(equations)) < WELL_BELOW * equations.limitMillivolts(),
                each(run -> Human.number(run.years.shiftMillivolts(equations))) + " mV.",
                Human.format(
                        "the claim needs the recovery of Table 1, which the equations do not give. Calibrated to that table, no"
                                + " shift would pass %s mV.",
                        Human.number(most(run -> run.years.shiftMillivolts(calibration)))));
    }

    private ClaimResult slightlyHigher() {
        return ClaimResult.judged(
                "Figure 3b: the shift of MSNFS is only slightly above that of EXCH (read as by under a quarter).",
                msnfsOverExch(equations) < SLIGHTLY_HIGHER,
                Human.format("%.1f times it.", msnfsOverExch(equations)),
                Human.format(
                        "MSNFS has %.1f times the cycles, and the paper's power laws do not flatten that so far."
                                + " Calibrated to Table 1, it would be %.1f times.",
                        years(ServerWorkload.MSNFS).mostCycles()
                                / years(ServerWorkload.EXCH).mostCycles(),
                        msnfsOverExch(calibration)));
    }

    private ClaimResult life() {
        return ClaimResult.judged(
                "Section 6: blocks last millions of cycles, far beyond the 10 to 20 years of retention, so endurance is no concern.",
                runs.stream()
                        .allMatch(run -> run.years.yearsToLimit(equations) > RETENTION_YEARS
                                && equations.enduranceCycles(run.years.gapSeconds()) >= 1e6),
                "at most " + Human.number(most(run -> equations.enduranceCycles(run.years.gapSeconds()))) + " cycles; "
                        + each(run -> Human.number(run.years.yearsToLimit(equations))) + " years.",
                "as for Table 1.");
    }

    private double msnfsOverExch(PapersCell cell) {
        return years(ServerWorkload.MSNFS).shiftMillivolts(cell)
                / years(ServerWorkload.EXCH).shiftMillivolts(cell);
    }

    private FiveYears years(ServerWorkload workload) {
        return runs.stream().filter(run -> run.workload == workload).findFirst().orElseThrow().years;
    }

    private double most(ToDoubleFunction<Run> figure) {
        return runs.stream().mapToDouble(figure).max().orElseThrow();
    }

    private String each(Function<Run, String> figure) {
        return runs.stream().map(run -> run.workload + " " + figure.apply(run)).collect(Collectors.joining(", "));
    }

    private static double scale() {
        return PAPERS_DRIVE_BYTES / (double) ServerDay.DRIVE.bytes(Setting.SIZE);
    }
}
