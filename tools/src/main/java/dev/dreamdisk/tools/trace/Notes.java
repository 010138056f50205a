package dev.dreamdisk.tools.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the user should know about how a trace was read: all that was assumed or left out. One thread owns it. */
final class Notes {
    private final List<String> statements = new ArrayList<>();
    private final List<Tally> tallies = new ArrayList<>();

    /** Counts the lines to which one remark applies. */
    static final class Tally {
        private final String remark;
        private long count;
        private long firstLine;

        private Tally(String remark) {
            this.remark = remark;
        }

        void add(Line line) {
            if (count++ == 0) {
                firstLine = line.number;
            }
        }

        @Override
        public String toString() {
            return count == 1
                    ? "line " + firstLine + ": " + remark
                    : String.format(Locale.ROOT, "%,d lines, from line %d: %s", count, firstLine, remark);
        }
    }

    void add(String statement) {
        statements.add(statement);
    }

    Tally tally(String remark) {
        Tally tally = new Tally(remark);
        tallies.add(tally);
        return tally;
    }

    List<String> list() {
        List<String> all = new ArrayList<>(statements);
        tallies.stream().filter(tally -> tally.count > 0).map(Tally::toString).forEach(all::add);
        return all;
    }
}
