package dev.dreamdisk.tools.trace.line;

import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the user should know about how a trace was read: all that was assumed or left out. */
public final class ReadNotes {
    private final Set<String> statements = new LinkedHashSet<>();
    private final Map<String, LineCounter> tallies = new LinkedHashMap<>();

    /** Counts the lines to which one remark applies. */
    public static final class LineCounter {
        private long count;
        private String noun = "";
        private String firstFile = "";
        private long firstNumber;

        public void add(TraceLine line) {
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
    public static String count(long count, String noun) {
        return Human.format("%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    public void add(String statement) {
        statements.add(statement);
    }

    /** The counter of the lines to which a remark applies. All files share it. */
    public LineCounter tally(String remark) {
        return tallies.computeIfAbsent(remark, first -> new LineCounter());
    }

    public List<String> list(boolean namesFiles) {
        List<String> all = new ArrayList<>(statements);
        tallies.forEach((remark, tally) -> {
            if (tally.count > 0) {
                all.add(tally.where(namesFiles) + ": " + remark);
            }
        });
        return all;
    }
}
