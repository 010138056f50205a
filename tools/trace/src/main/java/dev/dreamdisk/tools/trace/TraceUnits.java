package dev.dreamdisk.tools.trace;

/**
 * What one count in a trace's columns stands for.
 *
 * @param timeNanos 0 for a trace without times
 */
public record TraceUnits(long timeNanos, long offsetBytes, long sizeBytes) {
    /** These, but for those that the user gave. */
    TraceUnits unless(TraceOptions options) {
        return new TraceUnits(
                options.unit(Column.TIME, timeNanos),
                options.unit(Column.OFFSET, offsetBytes),
                options.unit(Column.SIZE, sizeBytes));
    }

    @Override
    public String toString() {
        return (timeNanos == Units.NONE ? "no times" : "times in " + Units.describe(Column.TIME, timeNanos))
                + (offsetBytes == sizeBytes
                        ? ", offsets and"
                        : ", offsets in " + Units.describe(Column.OFFSET, offsetBytes) + ",")
                + " sizes in " + Units.describe(Column.SIZE, sizeBytes);
    }
}
