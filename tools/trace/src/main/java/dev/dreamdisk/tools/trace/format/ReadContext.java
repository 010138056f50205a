package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import java.io.IOException;
import java.util.List;

/** What the files of one trace share while they are read. */
public final class ReadContext {
    private final TraceOptions options;
    private final ReadNotes notes = new ReadNotes();
    private final EventFilter events;
    final DeviceNames devices = new DeviceNames();
    final DamagedLines damage;
    final EtwStartTimes starts = new EtwStartTimes();

    public ReadContext(TraceOptions options) {
        this.options = options;
        events = new EventFilter(options.event);
        damage = new DamagedLines(options.skipsDamaged, notes);
    }

    public TraceOptions options() {
        return options;
    }

    public ReadNotes notes() {
        return notes;
    }

    public EventFilter events() {
        return events;
    }

    /** The devices' names, by {@link TraceRequest#device}. The list grows as the files are read. */
    public List<String> deviceNames() {
        return devices.names();
    }

    /** Refuses a trace of which too many lines were skipped as damaged. */
    public void requireLittleDamage(long soundRequests) throws IOException {
        damage.checkIsRare(soundRequests);
    }
}
