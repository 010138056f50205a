package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.util.Map;

/** What the readers of all formats have in common. Each reads one file. One thread owns it. */
abstract class Parser {
    final TraceFormat format;
    final TraceUnits units;
    final Notes notes;
    final Devices devices;
    final EventChoice events;
    final TraceClock clock;
    final Notes.Tally commands;

    /** {@code units} are the format's own, which the user's overrule. */
    Parser(TraceFormat format, TraceUnits units, Context context) {
        this.format = format;
        this.units = units.unless(context.options());
        notes = context.notes();
        devices = context.devices();
        events = context.events();
        clock = new TraceClock(notes, canBeSorted() ? context.options().order : Order.GIVEN);
        commands = notes.tally("left out as a device command that moves no sectors");
    }

    /** The times of fio and of records start again with each log that is appended. */
    final boolean canBeSorted() {
        return format != TraceFormat.FIO && format != TraceFormat.RECORD;
    }

    /** Whether it shows a request at more than one {@link Event}. */
    boolean hasEvents() {
        return false;
    }

    /** Whether {@code --operations} can rename its operations. */
    boolean hasOperationNames() {
        return false;
    }

    /** By their names in {@code --columns}. Only tables have any. */
    Map<String, ChosenColumn> columns() {
        return Map.of();
    }

    /** The size of the drive that was traced, or 0 if the format does not say. */
    long driveBytes() {
        return 0;
    }

    /** Whether its times may come from a clock that somebody sets. Those of the kernel's tracers do not. */
    boolean hasSettableClock() {
        return false;
    }

    /** Called after the last request. */
    void finish() throws IOException {}
}
