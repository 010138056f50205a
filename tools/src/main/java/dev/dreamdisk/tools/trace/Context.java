package dev.dreamdisk.tools.trace;

/** What the files of one trace share while they are read. One thread owns its parts. */
record Context(TraceOptions options, Notes notes, Devices devices, EventChoice events) {
    Context(TraceOptions options) {
        this(options, new Notes(), new Devices(), new EventChoice(options.event));
    }
}
