package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;

/** One experiment: its figures, how they were got, and the published results that they decide. */
record Experiment(String title, TextTable table, String remark, List<ClaimResult> findings) {
    /** An experiment that decides none of the three papers' results. */
    Experiment(String title, TextTable table, String remark) {
        this(title, table, remark, List.of());
    }

    /** The text without the findings, which are listed at the end of the output. */
    String text() {
        return title + "\n" + table.toString().indent(2) + Human.wrap("  ", remark) + "\n\n";
    }
}
