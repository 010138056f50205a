package dev.dreamdisk.tools.trace.unit;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.table.TableLayout;
import dev.dreamdisk.tools.trace.table.TableSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/**
 * Settles a table's units: the user's, else the header's, else those that the first rows bear out. What is not the
 * format's usual unit is reported, and evidence that is split is refused.
 */
public final class UnitInference {
    private final TableSample table;
    private final Map<ColumnRole, Long> units = new EnumMap<>(ColumnRole.class);
    private final List<String> assumed = new ArrayList<>();

    private UnitInference(TableSample table, TraceOptions options) {
        this.table = table;
        units.putAll(table.statedUnits());
        units.putAll(options.units);
    }

    public static TraceUnits settle(TableSample table, TraceOptions options, ReadNotes notes) throws IOException {
        table.requireClock(options);
        UnitInference guess = new UnitInference(table, options);
        AddressEvidence addresses = new AddressEvidence(table, options);
        long size = guess.decide(
                ColumnRole.SIZE,
                addresses.sizeUnits(guess.units.getOrDefault(ColumnRole.OFFSET, Units.NONE)),
                unit -> "typically " + Human.bytes(addresses.typicalSize() * (double) unit));
        long offset = guess.decide(
                ColumnRole.OFFSET,
                addresses.offsetUnits(size),
                unit -> "up to " + Human.bytes(addresses.highestOffset() * (double) unit));
        long time = Units.NONE;
        if (table.hasDates()) {
            time = Units.SECOND;
        } else if (table.layout().field(ColumnRole.TIME) != TableLayout.ABSENT) {
            TimeEvidence times = new TimeEvidence(table);
            time = guess.decide(ColumnRole.TIME, times.units(size), times::describe);
        }
        if (!guess.assumed.isEmpty()) {
            notes.add("assumed " + String.join(", ", guess.assumed) + "; --units sets others");
        }
        return new TraceUnits(time, offset, size);
    }

    private long decide(ColumnRole column, List<Long> readings, LongFunction<String> consequence) throws IOException {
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
            // The size is decided first and the time last, and the note names them the other way round.
            assumed.add(0, column + "s in " + Units.describe(column, unit));
        }
        return unit;
    }

    private static String either(List<Long> units, LongFunction<String> words) {
        return units.stream().map(words::apply).collect(Collectors.joining(" or "));
    }
}
