package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.DigitGrouping;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table as its first lines show it.
 *
 * @param statedUnits those that the header gives
 * @param headerNames the header's name of each column, in lower case and without blanks, if it has a say in the units
 * @param names the header's names of the columns, or none
 * @param rows the first rows of data
 */
public record TableSample(
        TableLayout layout,
        char separator,
        Map<ColumnRole, Long> statedUnits,
        Map<ColumnRole, String> headerNames,
        List<String> names,
        List<LineFields> rows,
        DigitGrouping grouping) {
    static TableSample of(
            TableLayout layout, char separator, @Nullable HeaderRow header, List<String> names, List<LineFields> rows) {
        Map<ColumnRole, Long> units = header == null ? Map.of() : header.units;
        Map<ColumnRole, String> headerNames = header == null
                ? Map.of()
                : Stream.of(ColumnRole.values()).collect(Collectors.toMap(column -> column, header::nameOf));
        List<String> times = new ArrayList<>();
        List<String> counts = new ArrayList<>();
        for (ColumnRole column : List.of(ColumnRole.TIME, ColumnRole.OFFSET, ColumnRole.SIZE)) {
            int field = layout.field(column);
            boolean mayHaveFraction =
                    column == ColumnRole.TIME || units.getOrDefault(column, Units.NONE) > Units.SECTOR;
            if (field != TableLayout.ABSENT) {
                rows.forEach(row -> (mayHaveFraction ? times : counts).add(row.text(field)));
            }
        }
        return new TableSample(layout, separator, units, headerNames, names, rows, DigitGrouping.of(times, counts));
    }

    /** The numbers in a column. Cells that hold none are left for the parser to refuse. */
    public List<BigDecimal> values(ColumnRole column) {
        return column == ColumnRole.TIME
                ? times(layout.field(column))
                : rows.stream()
                        .map(row -> count(row, column))
                        .filter(Objects::nonNull)
                        .toList();
    }

    /** As {@link #values}, for any field that may hold times. */
    List<BigDecimal> times(int field) {
        return rows.stream()
                .map(row -> NumberReader.valueOf(grouping.strip(row.text(field), false)))
                .filter(Objects::nonNull)
                .toList();
    }

    public @Nullable BigDecimal count(LineFields row, ColumnRole column) {
        return NumberReader.valueOf(grouping.strip(row.text(layout.field(column)), true));
    }

    public ChosenColumn chosen(int field) {
        return new ChosenColumn(field + 1, field < names.size() ? names.get(field) : null);
    }

    public String headerName(ColumnRole column) {
        return headerNames.getOrDefault(column, "");
    }

    /** Refuses the table if its time column is no clock. */
    public void requireClock(TraceOptions options) throws IOException {
        ClockColumn.check(this, options);
    }

    public boolean hasDates() {
        int field = layout.field(ColumnRole.TIME);
        return field != TableLayout.ABSENT
                && !rows.isEmpty()
                && NumberReader.isDate(rows.get(0).text(field));
    }

    /** Whether the header calls the column a block's number. */
    public boolean namesBlocks(ColumnRole column) {
        return headerName(column).matches(".*(lba|lbn|lsn|block|blk).*");
    }

    boolean allSectorMultiples(ColumnRole column) {
        BigDecimal sector = BigDecimal.valueOf(Units.SECTOR);
        return values(column).stream().allMatch(value -> value.remainder(sector).signum() == 0);
    }
}
