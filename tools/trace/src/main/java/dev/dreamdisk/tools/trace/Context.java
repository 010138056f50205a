package dev.dreamdisk.tools.trace;

/** What the files of one trace share while they are read. One thread owns its parts. */
record Context(
        TraceOptions options, Notes notes, Devices devices, EventChoice events, Damage damage, StartTimes starts) {
    Context(TraceOptions options) {
        this(options, new Notes());
    }

    private Context(TraceOptions options, Notes notes) {
        this(
                options,
                notes,
                new Devices(),
                new EventChoice(options.event),
                new Damage(options.skipsDamaged, notes),
                new StartTimes());
    }
}
