package dev.dreamdisk.tools.trace;

/**
 * What one count in a trace's columns stands for.
 *
 * @param timeNanos 0 for a trace without times
 */
public record TraceUnits(long timeNanos, long offsetBytes, long sizeBytes) {
    /** These units, with the user's {@code --units} in their place where there are any. */
    public TraceUnits unless(TraceOptions options) {
        return new TraceUnits(
                options.unit(ColumnRole.TIME, timeNanos),
                options.unit(ColumnRole.OFFSET, offsetBytes),
                options.unit(ColumnRole.SIZE, sizeBytes));
    }

    public boolean hasTimes() {
        return timeNanos != Units.NONE;
    }

    /** The units of the offsets and sizes, in words. */
    public String ofAddresses() {
        return (offsetBytes == sizeBytes
                        ? "offsets and"
                        : "offsets in " + Units.describe(ColumnRole.OFFSET, offsetBytes) + ",")
                + " sizes in " + Units.describe(ColumnRole.SIZE, sizeBytes);
    }

    @Override
    public String toString() {
        return (!hasTimes() ? "no times" : "times in " + Units.describe(ColumnRole.TIME, timeNanos)) + ", "
                + ofAddresses();
    }
}
