package dev.dreamdisk.tools.trace;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table as its first lines show it.
 *
 * @param header null unless it has a say in the units
 * @param names the header's names of the columns, or none
 * @param rows the first rows of data
 */
record Table(
        Layout layout,
        char separator,
        @Nullable Header header,
        List<String> names,
        List<Fields> rows,
        DigitGrouping grouping) {
    static Table of(Layout layout, char separator, @Nullable Header header, List<String> names, List<Fields> rows) {
        List<String> times = new ArrayList<>();
        List<String> counts = new ArrayList<>();
        for (Column column : List.of(Column.TIME, Column.OFFSET, Column.SIZE)) {
            int field = layout.field(column);
            boolean mayHaveFraction = column == Column.TIME
                    || (header != null && header.units.getOrDefault(column, Units.NONE) > Units.SECTOR);
            if (field != Layout.ABSENT) {
                rows.forEach(row -> (mayHaveFraction ? times : counts).add(row.text(field)));
            }
        }
        return new Table(layout, separator, header, names, rows, DigitGrouping.of(times, counts));
    }

    /** The numbers in a column. Cells that hold none are left for the parser to refuse. */
    List<BigDecimal> values(Column column) {
        return column == Column.TIME
                ? times(layout.field(column))
                : rows.stream()
                        .map(row -> count(row, column))
                        .filter(Objects::nonNull)
                        .toList();
    }

    /** As {@link #values}, for any field that may hold times. */
    List<BigDecimal> times(int field) {
        return rows.stream()
                .map(row -> Numbers.valueOf(grouping.strip(row.text(field), false)))
                .filter(Objects::nonNull)
                .toList();
    }

    @Nullable
    BigDecimal count(Fields row, Column column) {
        return Numbers.valueOf(grouping.strip(row.text(layout.field(column)), true));
    }

    ChosenColumn chosen(int field) {
        return new ChosenColumn(field + 1, field < names.size() ? names.get(field) : null);
    }

    boolean hasDates() {
        int field = layout.field(Column.TIME);
        return field != Layout.ABSENT
                && !rows.isEmpty()
                && Numbers.isDate(rows.get(0).text(field));
    }

    /** Whether the header calls the column a block's number. */
    boolean namesBlocks(Column column) {
        return header != null && header.nameOf(column).matches(".*(lba|lbn|lsn|block|blk).*");
    }

    boolean allSectorMultiples(Column column) {
        BigDecimal sector = BigDecimal.valueOf(Units.SECTOR);
        return values(column).stream().allMatch(value -> value.remainder(sector).signum() == 0);
    }
}
