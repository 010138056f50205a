package dev.dreamdisk.tools.trace;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles a table's units: the user's, else the header's, else the format's, else a guess, which is reported. */
final class UnitGuess {
    private static final Set<String> BLOCK_WORDS = Set.of("lba", "lbn", "lsn", "block", "blk");

    private UnitGuess() {}

    static Map<Column, Long> settle(
            Layout layout, @Nullable Header header, List<Fields> rows, TraceOptions options, Notes notes) {
        Map<Column, Long> units = new EnumMap<>(Column.class);
        units.putAll(layout.units());
        if (header != null) {
            units.putAll(header.units);
        }
        units.putAll(options.units);
        List<String> assumed = new ArrayList<>();
        for (Column column : List.of(Column.TIME, Column.OFFSET, Column.SIZE)) {
            int field = layout.field(column);
            if (field == Layout.ABSENT || units.containsKey(column)) {
                continue;
            }
            long unit = switch (column) {
                case TIME -> timeUnit(layout, rows, field);
                case OFFSET -> layout.format() == TraceFormat.SPC || namesBlocks(header, column) ? Units.SECTOR : 1;
                default -> {
                    boolean besideSectors = units.getOrDefault(Column.OFFSET, 1L) == Units.SECTOR;
                    boolean counts = header != null && header.nameOf(column).matches(".*(blocks|count)");
                    yield counts || (besideSectors && !allSectorMultiples(rows, field)) ? Units.SECTOR : 1;
                }
            };
            units.put(column, unit);
            if (column != Column.TIME || !hasDates(rows, field)) {
                assumed.add(column + "s in " + Units.describe(column, unit));
            }
        }
        if (!assumed.isEmpty()) {
            notes.add("assumed " + String.join(", ", assumed) + "; --units sets others");
        }
        return units;
    }

    static boolean hasDates(List<Fields> rows, int field) {
        return !rows.isEmpty() && Numbers.isDate(rows.get(0).text(field));
    }

    static boolean namesBlocks(@Nullable Header header, Column column) {
        return header != null && BLOCK_WORDS.stream().anyMatch(header.nameOf(column)::contains);
    }

    static boolean allSectorMultiples(List<Fields> rows, int field) {
        BigDecimal sector = BigDecimal.valueOf(Units.SECTOR);
        return values(rows, field).allMatch(value -> value.remainder(sector).signum() == 0);
    }

    private static long timeUnit(Layout layout, List<Fields> rows, int field) {
        if (layout.format() == TraceFormat.DISKSIM) {
            // DiskSim writes milliseconds with a fraction. MQSim and SSDsim write whole nanoseconds.
            boolean fractions = values(rows, field)
                    .anyMatch(value -> value.stripTrailingZeros().scale() > 0);
            boolean decimalPlaces =
                    rows.stream().allMatch(row -> row.text(field).matches("\\d+[.,]\\d{3,}"));
            return fractions || decimalPlaces ? Units.MILLISECOND : 1;
        }
        // A first time that is a date from 2001 to 2065 in some unit is taken to be in that unit.
        double first = values(rows, field).findFirst().orElse(BigDecimal.ZERO).doubleValue();
        if (first >= 1.26e17 && first < 1.47e17) {
            return Units.WINDOWS_TICK;
        }
        for (long unit = 1; unit < Units.SECOND; unit *= 1000) {
            if (first * unit >= 1e18 && first * unit < 3e18) {
                return unit;
            }
        }
        return Units.SECOND;
    }

    private static Stream<BigDecimal> values(List<Fields> rows, int field) {
        return rows.stream().map(row -> Numbers.valueOf(row.text(field))).filter(Objects::nonNull);
    }
}
