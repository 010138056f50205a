package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/**
 * Settles a table's units: the user's, else the header's, else those that the first rows bear out. What is not the
 * format's usual unit is reported, and evidence that is split is refused. One thread owns it.
 */
final class UnitGuess {
    private final Table table;
    private final Map<Column, Long> units = new EnumMap<>(Column.class);
    private final List<String> assumed = new ArrayList<>();

    private UnitGuess(Table table, TraceOptions options) {
        this.table = table;
        if (table.header() != null) {
            units.putAll(table.header().units);
        }
        units.putAll(options.units);
    }

    static TraceUnits settle(Table table, TraceOptions options, Notes notes) throws IOException {
        ClockColumn.check(table, options);
        UnitGuess guess = new UnitGuess(table, options);
        AddressEvidence addresses = new AddressEvidence(table, options);
        long size = guess.decide(
                Column.SIZE,
                addresses.sizeUnits(guess.units.getOrDefault(Column.OFFSET, Units.NONE)),
                unit -> "typically " + Human.bytes(addresses.typicalSize() * (double) unit));
        long offset = guess.decide(
                Column.OFFSET,
                addresses.offsetUnits(size),
                unit -> "up to " + Human.bytes(addresses.highestOffset() * (double) unit));
        long time = Units.NONE;
        if (table.hasDates()) {
            time = Units.SECOND;
        } else if (table.layout().field(Column.TIME) != Layout.ABSENT) {
            TimeEvidence times = new TimeEvidence(table);
            time = guess.decide(Column.TIME, times.units(size), times::describe);
        }
        if (!guess.assumed.isEmpty()) {
            notes.add("assumed " + String.join(", ", guess.assumed) + "; --units sets others");
        }
        return new TraceUnits(time, offset, size);
    }

    private long decide(Column column, List<Long> readings, LongFunction<String> consequence) throws IOException {
        Long stated = units.get(column);
        if (stated != null) {
            return stated;
        }
        if (readings.size() > 1) {
            throw table.rows()
                    .get(0)
                    .line()
                    .error("the " + column + "s could be in "
                            + either(
                                    readings,
                                    unit -> Units.describe(column, unit) + " (" + consequence.apply(unit) + ")")
                            + "; add "
                            + either(readings, unit -> "--units " + column + "=" + Units.spelling(column, unit)));
        }
        long unit = readings.get(0);
        if (table.layout().units(column).indexOf(unit) != 0) {
            // They are decided from last to first.
            assumed.add(0, column + "s in " + Units.describe(column, unit));
        }
        return unit;
    }

    private static String either(List<Long> units, LongFunction<String> words) {
        return units.stream().map(words::apply).collect(Collectors.joining(" or "));
    }
}
