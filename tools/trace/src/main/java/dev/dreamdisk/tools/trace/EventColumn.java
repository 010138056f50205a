package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The column of a table that tells a request's issue from its completion. One thread owns it. */
final class EventColumn {
    private static final int MAX_KINDS = 16;
    private static final int MIN_UNNAMED_PAIRS = 3;

    final int field;
    private final EventNames names;

    /** Where the values mean nothing here, that of the first row stands for the issue. */
    private EventColumn(List<Fields> rows, int field) {
        this.field = field;
        boolean known = rows.isEmpty() || rows.stream().anyMatch(row -> Event.named(row.text(field)) != null);
        String issue = known ? "" : rows.get(0).text(field);
        names = new EventNames(text -> known ? Event.named(text) : text.equals(issue) ? Event.ISSUE : Event.COMPLETE);
    }

    /** The layout's, or else a column in which the rows of one request differ. Null if each request has one row. */
    static @Nullable EventColumn of(Table table, Notes notes) throws IOException {
        Layout layout = table.layout();
        if (layout.field(Column.EVENT) != Layout.ABSENT) {
            return new EventColumn(table.rows(), layout.field(Column.EVENT));
        }
        List<Integer> spare = IntStream.range(0, layout.format == TraceFormat.CSV ? layout.fieldCount() : 0)
                .filter(field -> !layout.isUsed(field))
                .boxed()
                .toList();
        for (int field : spare) {
            if (namesEvents(table, field)) {
                notes.add("assumed that column " + (field + 1) + " tells a request's issue from its other events");
                return new EventColumn(table.rows(), field);
            }
        }
        for (int field : spare) {
            refuseIfItPairsRows(table, field);
        }
        return null;
    }

    private static List<String> kinds(Table table, int field) {
        return table.rows().stream()
                .map(row -> row.text(field))
                .distinct()
                .limit(MAX_KINDS + 1)
                .toList();
    }

    /** The letters C and D may also be drives, so a quarter of the rows must repeat an earlier one. */
    private static boolean namesEvents(Table table, int field) {
        List<String> kinds = kinds(table, field);
        return kinds.size() <= MAX_KINDS
                && kinds.stream().map(Event::named).filter(Objects::nonNull).count() >= 2
                && 4 * pairs(table, field, List.of(Column.OFFSET))
                        >= table.rows().size();
    }

    /** Two values that mean nothing here may be an issue and a completion, or the disks of a mirror. */
    private static void refuseIfItPairsRows(Table table, int field) throws IOException {
        List<String> kinds = kinds(table, field);
        int pairs = kinds.size() == 2 ? pairs(table, field, List.of(Column.OPERATION, Column.OFFSET, Column.SIZE)) : 0;
        if (pairs >= MIN_UNNAMED_PAIRS && 5 * pairs >= 2 * table.rows().size()) {
            throw table.rows()
                    .get(0)
                    .line()
                    .error("requests come twice, with " + Line.quote(kinds.get(0)) + " and " + Line.quote(kinds.get(1))
                            + " in column " + (field + 1) + "; add --columns event=" + (field + 1)
                            + " to count only the first, or --columns "
                            + (table.layout().field(Column.DEVICE) == Layout.ABSENT ? "device=" : "host=") + (field + 1)
                            + " to count both");
        }
    }

    /** Rows that repeat an earlier one in these columns and differ in the field. Each row is in one pair at most. */
    private static int pairs(Table table, int field, List<Column> alike) {
        Map<List<String>, String> open = new HashMap<>();
        int pairs = 0;
        for (Fields row : table.rows()) {
            List<String> key = alike.stream()
                    .map(column -> row.text(table.layout().field(column)))
                    .toList();
            String earlier = open.put(key, row.text(field));
            if (earlier != null && !earlier.equals(row.text(field))) {
                open.remove(key);
                pairs++;
            }
        }
        return pairs;
    }

    /** Null for an event that is never a request. */
    @Nullable
    Event in(Fields row) {
        return names.in(row, field);
    }
}
