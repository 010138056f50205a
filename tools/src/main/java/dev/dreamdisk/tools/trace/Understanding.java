package dev.dreamdisk.tools.trace;

import java.util.List;

/**
 * What a trace was taken to be.
 *
 * @param files those that held requests
 * @param devices their names, by {@link Request#device}
 * @param driveBytes the size of the drive that was traced, or 0 if the trace does not say
 * @param notes what was assumed, left out or found odd, a sentence each
 */
public record Understanding(
        TraceFormat format, TraceUnits units, int files, List<String> devices, long driveBytes, List<String> notes) {}
