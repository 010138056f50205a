package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;

/** The words in which a computed value is judged against a published one. */
final class Verdicts {
    private Verdicts() {}

    static String of(double computed, double published, double tolerance) {
        return Math.abs(computed / published - 1) <= tolerance ? "matches" : "does not match";
    }

    static String section(String title, TextTable table, String remark) {
        return title + "\n" + table.toString().indent(2) + Human.wrap("  ", remark) + "\n\n";
    }
}
