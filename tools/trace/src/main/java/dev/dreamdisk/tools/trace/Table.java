package dev.dreamdisk.tools.trace;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table as its first lines show it.
 *
 * @param header null unless it has a say in the units
 * @param rows the first rows of data
 */
record Table(Layout layout, char separator, @Nullable Header header, List<Fields> rows) {
    /** The numbers in a column. Cells that hold none are left for the parser to refuse. */
    List<BigDecimal> values(Column column) {
        int field = layout.field(column);
        return rows.stream()
                .map(row -> Numbers.valueOf(row.text(field)))
                .filter(Objects::nonNull)
                .toList();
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
