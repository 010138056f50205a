package dev.dreamdisk.tools.trace.source;

import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import java.util.List;
import java.util.Map;

/**
 * What a trace was found to be: its format, units, columns and devices.
 *
 * @param columns those of the first file, by their names in {@code --columns}; none unless it is a table
 * @param files those that held requests
 * @param devices their names, by {@link TraceRequest#device}
 * @param driveBytes the size of the drive that was traced, or 0 if the trace does not say
 * @param startsBlank whether every file says that the drive held no data at its start
 * @param layout where that drive's filesystems keep what; empty unless the trace is one record that says
 * @param clock what its times show of the clock that they came from
 * @param notes what was assumed, left out or found odd, a sentence each
 */
public record TraceDescription(
        TraceFormat format,
        TraceUnits units,
        Map<String, ChosenColumn> columns,
        int files,
        List<String> devices,
        long driveBytes,
        boolean startsBlank,
        List<RecordedArea> layout,
        ClockTrust clock,
        List<String> notes) {
    /** Whether a long pause could be a clock that was set. */
    public enum ClockTrust {
        /** The clock is a tracer's, or shows dates; or the pauses may lie between files, or be filled by other devices. */
        TRUSTED,
        SETTABLE,
        /** The times jump by years, so the clock was being set. */
        SET
    }
}
