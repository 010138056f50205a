package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.PapersChip;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Mohan et al., Table 1: the P/E cycles at which the threshold shift reaches a cell's limit, by recovery gap. */
public final class EnduranceResults {
    private EnduranceResults() {}

    public static String text() {
        TextTable table =
                new TextTable(0).row("Gap, s", "MLC paper", "equations", "table", "SLC paper", "equations", "table");
        Map<String, Integer> matches = new HashMap<>(Map.of("equations", 0, "table", 0));
        int rows = CellType.TABLE_GAPS_SECONDS.size();
        for (int row = 0; row < rows; row++) {
            int gap = CellType.TABLE_GAPS_SECONDS.get(row);
            List<String> cells = new ArrayList<>(List.of(row == 0 ? "none" : Human.number(gap)));
            for (CellType cell : CellType.values()) {
                cells.add(Human.number(cell.tableCycles(row)));
                for (String recovery : List.of("equations", "table")) {
                    PapersChip model = (PapersChip) Settings.of(Map.of("cell", Json.word(cell), "recovery", recovery))
                            .wearModel()
                            .chip();
                    double cycles = model.cyclesAtShift(model.physics().stress().limitMillivolts(), gap);
                    cells.add(Human.number(cycles));
                    matches.merge(recovery, Math.abs(cycles / cell.tableCycles(row) - 1) < 0.01 ? 1 : 0, Integer::sum);
                }
            }
            table.row(cells);
        }
        int values = rows * CellType.values().length;
        return Verdicts.section(
                "Endurance (Mohan et al.): Table 1, P/E cycles to the limit",
                table,
                verdict("equations", matches, values)
                        + ". The row without recovery calibrates the oxide capacitance, which the paper omits; its long gaps need 90% recovery, against its own cap of 60%. "
                        + verdict("table", matches, values)
                        + ", by construction: it is a calibration to this table, and no reproduction.");
    }

    private static String verdict(String recovery, Map<String, Integer> matches, int values) {
        int count = matches.getOrDefault(recovery, 0);
        return "recovery=" + recovery + " " + Verdicts.of(count, values, 0) + " (" + count + " of " + values
                + " values within 1%)";
    }
}
