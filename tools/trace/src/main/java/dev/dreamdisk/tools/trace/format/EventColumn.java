package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.table.TableLayout;
import dev.dreamdisk.tools.trace.table.TableSample;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The column of a table that tells a request's issue from its completion. */
final class EventColumn {
    private static final int MAX_KINDS = 16;
    private static final int MIN_UNNAMED_PAIRS = 3;

    final int field;
    private final EventNames names;

    /** If no value names a known event, the first row's value is taken as the issue. */
    private EventColumn(List<LineFields> rows, int field) {
        this.field = field;
        boolean known = rows.isEmpty() || rows.stream().anyMatch(row -> BlockEvent.named(row.text(field)) != null);
        String issue = known ? "" : rows.get(0).text(field);
        names = new EventNames(
                text -> known ? BlockEvent.named(text) : text.equals(issue) ? BlockEvent.ISSUE : BlockEvent.COMPLETE);
    }

    /** The layout's event column, or else one in which a request's rows differ. Null if each request has one row. */
    static @Nullable EventColumn of(TableSample table, ReadNotes notes) throws IOException {
        TableLayout layout = table.layout();
        if (layout.field(ColumnRole.EVENT) != TableLayout.ABSENT) {
            return new EventColumn(table.rows(), layout.field(ColumnRole.EVENT));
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

    private static List<String> kinds(TableSample table, int field) {
        return table.rows().stream()
                .map(row -> row.text(field))
                .distinct()
                .limit(MAX_KINDS + 1)
                .toList();
    }

    /** The letters C and D may also be drives, so a quarter of the rows must repeat an earlier one. */
    private static boolean namesEvents(TableSample table, int field) {
        List<String> kinds = kinds(table, field);
        return kinds.size() <= MAX_KINDS
                && kinds.stream()
                                .map(BlockEvent::named)
                                .filter(Objects::nonNull)
                                .count()
                        >= 2
                && 4 * pairs(table, field, List.of(ColumnRole.OFFSET))
                        >= table.rows().size();
    }

    /** Two values that mean nothing here may be an issue and a completion, or the disks of a mirror. */
    private static void refuseIfItPairsRows(TableSample table, int field) throws IOException {
        List<String> kinds = kinds(table, field);
        int pairs = kinds.size() == 2
                ? pairs(table, field, List.of(ColumnRole.OPERATION, ColumnRole.OFFSET, ColumnRole.SIZE))
                : 0;
        if (pairs >= MIN_UNNAMED_PAIRS && 5 * pairs >= 2 * table.rows().size()) {
            throw table.rows()
                    .get(0)
                    .line()
                    .error("requests come twice, with " + TraceLine.quote(kinds.get(0)) + " and "
                            + TraceLine.quote(kinds.get(1))
                            + " in column " + (field + 1) + "; add --columns event=" + (field + 1)
                            + " to count only the first, or --columns "
                            + (table.layout().field(ColumnRole.DEVICE) == TableLayout.ABSENT ? "device=" : "host=")
                            + (field + 1)
                            + " to count both");
        }
    }

    /** Rows that repeat an earlier one in these columns and differ in the field. Each row is in one pair at most. */
    private static int pairs(TableSample table, int field, List<ColumnRole> alike) {
        Map<List<String>, String> open = new HashMap<>();
        int pairs = 0;
        for (LineFields row : table.rows()) {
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
    BlockEvent in(LineFields row) {
        return names.in(row, field);
    }
}
