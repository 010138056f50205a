package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the user should know about how a trace was read: all that was assumed or left out. One thread owns it. */
final class Notes {
    private final Set<String> statements = new LinkedHashSet<>();
    private final Map<String, Tally> tallies = new LinkedHashMap<>();

    /** Counts the lines to which one remark applies. */
    static final class Tally {
        private long count;
        private String noun = "";
        private String firstFile = "";
        private long firstNumber;

        void add(Line line) {
            if (count++ == 0) {
                noun = line.noun;
                firstFile = line.file;
                firstNumber = line.number;
            }
        }

        private String where(boolean namesFile) {
            String first = noun + " " + firstNumber + (namesFile ? " of " + firstFile : "");
            return count == 1 ? first : count(count, noun) + ", from " + first;
        }
    }

    /** Like "1 line" or "2,000 lines". */
    static String count(long count, String noun) {
        return Human.format("%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    void add(String statement) {
        statements.add(statement);
    }

    /** All files share the tally of one remark. */
    Tally tally(String remark) {
        return tallies.computeIfAbsent(remark, first -> new Tally());
    }

    List<String> list(boolean namesFiles) {
        List<String> all = new ArrayList<>(statements);
        tallies.forEach((remark, tally) -> {
            if (tally.count > 0) {
                all.add(tally.where(namesFiles) + ": " + remark);
            }
        });
        return all;
    }
}
