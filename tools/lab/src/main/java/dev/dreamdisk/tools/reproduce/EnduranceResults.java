package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Mohan et al., Table 1: the P/E cycles at which the threshold shift reaches a cell's limit, by recovery gap. */
final class EnduranceResults {
    private static final double TOLERANCE = 0.01;
    private static final int HOURS_SECONDS = 10_000;
    private static final int DAY_SECONDS = 86_400;

    private EnduranceResults() {}

    static Experiment experiment() {
        TextTable table = new TextTable(0).row("Gap, s", "MLC paper", "equations", "SLC paper", "equations");
        List<Boolean> restedMatches = new ArrayList<>();
        for (int row = 0; row < CellType.TABLE_GAPS_SECONDS.size(); row++) {
            int gap = CellType.TABLE_GAPS_SECONDS.get(row);
            List<String> cells = new ArrayList<>(List.of(row == 0 ? "none" : Human.number(gap)));
            for (CellType cell : CellType.values()) {
                double cycles = equations(cell).enduranceCycles(gap);
                cells.addAll(List.of(Human.number(cell.tableCycles(row)), Human.number(cycles)));
                if (row > 0) {
                    restedMatches.add(ClaimResult.near(cycles, cell.tableCycles(row), TOLERANCE));
                }
            }
            table.row(cells);
        }
        return new Experiment(
                "Endurance (Mohan et al.): Table 1, P/E cycles to the limit",
                table,
                "The first row is calibrated. recovery=table is left out: it is a calibration to this table, and so no reproduction"
                        + " of it.",
                List.of(
                        ClaimResult.notRunnable(
                                "Table 1: without rest, SLC lasts 107,535 cycles, MLC 10,652.",
                                "the oxide's capacitance. It is calibrated to these two figures."),
                        rested(restedMatches),
                        hundredfold(),
                        diminishing()));
    }

    private static ClaimResult rested(List<Boolean> matches) {
        PapersCell slc = equations(CellType.SLC);
        int hoursRow = CellType.TABLE_GAPS_SECONDS.indexOf(HOURS_SECONDS);
        return ClaimResult.judged(
                "Table 1, Figure 2: the cycles after rests of 10 s to 2 days.",
                !matches.contains(false),
                Collections.frequency(matches, true) + " of " + matches.size() + " values are within 1%.",
                Human.format(
                        "the paper's equations do not give its table. For SLC at 10,000 s the table needs %.0f%% of the stress to"
                                + " heal; the equations heal %.0f%%, and the paper caps that at 60%%.",
                        100 * slc.recoveryNeededFor(CellType.SLC.tableCycles(hoursRow)),
                        100 * slc.recoveryNeededFor(slc.enduranceCycles(HOURS_SECONDS))));
    }

    private static ClaimResult hundredfold() {
        double slc = equations(CellType.SLC).gain(HOURS_SECONDS);
        double mlc = equations(CellType.MLC).gain(HOURS_SECONDS);
        return ClaimResult.judged(
                "Abstract, section 4: hours of rest give about 100 times the cycles.",
                Math.round(Math.log10(Math.min(slc, mlc))) >= 2,
                Human.format("%.2f times for SLC and %.2f for MLC, at 10,000 s.", slc, mlc),
                "as for Table 1.");
    }

    private static ClaimResult diminishing() {
        PapersCell slc = equations(CellType.SLC);
        double first = slc.gain(DAY_SECONDS) - 1;
        double second = slc.gain(2 * DAY_SECONDS) - slc.gain(DAY_SECONDS);
        return ClaimResult.judged(
                "Section 4: rest beyond a day gains less and less.",
                second < first,
                Human.format(
                        "the first day adds %.1f%% to SLC's cycles, the second %.1f%%.", 100 * first, 100 * second),
                "as for Table 1.");
    }

    private static PapersCell equations(CellType cell) {
        return PapersCell.of(cell, RecoveryModel.EQUATIONS);
    }
}
