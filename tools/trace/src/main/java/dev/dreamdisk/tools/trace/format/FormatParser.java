package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What the readers of all formats have in common. Each reads one file. */
abstract class FormatParser {
    final TraceFormat format;
    final TraceUnits units;
    final ReadNotes notes;
    final DeviceNames devices;
    final EventFilter events;
    final TraceClock clock;
    final ReadNotes.LineCounter commands;

    /** {@code units} are the format's own, and {@code --units} overrules them. */
    FormatParser(TraceFormat format, TraceUnits units, ReadContext context) {
        this.format = format;
        this.units = units.unless(context.options());
        notes = context.notes();
        devices = context.devices;
        events = context.events();
        clock = new TraceClock(notes, canBeSorted() ? context.options().order : Order.GIVEN);
        commands = notes.tally("left out as a device command that moves no sectors");
    }

    /** The times of fio and of records start again with each log that is appended. */
    final boolean canBeSorted() {
        return format != TraceFormat.FIO && format != TraceFormat.RECORD;
    }

    /** Whether the format shows a request at more than one {@link BlockEvent}. */
    boolean hasEvents() {
        return false;
    }

    /** Whether {@code --operations} can rename its operations. */
    boolean hasOperationNames() {
        return false;
    }

    /** The columns that are read, by their roles in {@code --columns}. Only tables have any. */
    Map<String, ChosenColumn> columns() {
        return Map.of();
    }

    /** The size of the drive that was traced, or 0 if the format does not say. */
    long driveBytes() {
        return 0;
    }

    /** Whether the trace says that its drive held no data at the start. */
    boolean startsBlank() {
        return false;
    }

    /** The layout that the trace last gives for its drive; empty if it gives none. */
    List<RecordedArea> layout() {
        return List.of();
    }

    /** The units that the file turned out to have, once it has been read. */
    TraceUnits unitsFound() {
        return units;
    }

    /** Whether its times may come from a clock that somebody sets. Those of the kernel's tracers do not. */
    boolean hasSettableClock() {
        return false;
    }

    /** Called after the last request. */
    void finish() throws IOException {}
}
