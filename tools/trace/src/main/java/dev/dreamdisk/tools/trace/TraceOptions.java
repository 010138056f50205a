package dev.dreamdisk.tools.trace;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the user says about a trace. Whatever is left out is taken from the trace itself. */
public final class TraceOptions {
    public static final TraceOptions DEFAULTS = new TraceOptions(null, Map.of(), Map.of(), Map.of(), null);

    public final @Nullable TraceFormat format;
    public final Map<ColumnRole, String> columns = new EnumMap<>(ColumnRole.class);
    public final Map<ColumnRole, Long> units = new EnumMap<>(ColumnRole.class);

    /** What each value of the operation column means. An empty meaning leaves such rows out. */
    public final Map<String, Optional<TraceOperation>> operations = new LinkedHashMap<>();

    public final @Nullable BlockEvent event;

    /** The user's {@code --order}. Null sorts a table's rows, and merges files by time. */
    public final @Nullable Order order;

    /** A longer pause is left out. 0 if the user set no limit. */
    public final long maxPauseNanos;

    public final boolean skipsDamaged;

    /** Whether the user said {@code --columns time=none}. */
    public final boolean hasNoClock;

    /**
     * Checks the options.
     *
     * @param columns from time, operation, offset, size, device, host, event or fua to a header's name or a number from 1
     * @param units from time, offset or size to a unit such as ms, sectors or 4K
     * @param operations from a value of the operation column to read, write, trim, flush or skip
     * @param event the letter of the events that count as requests
     */
    public TraceOptions(
            @Nullable TraceFormat format,
            Map<String, String> columns,
            Map<String, String> units,
            Map<String, String> operations,
            @Nullable String event) {
        this(format, columns, units, operations, event, null, null, false);
    }

    /** Checks the options, with those for a trace's order, pauses and damaged lines. {@code maxPause} is like 30s or 7d. */
    public TraceOptions(
            @Nullable TraceFormat format,
            Map<String, String> columns,
            Map<String, String> units,
            Map<String, String> operations,
            @Nullable String event,
            @Nullable Order order,
            @Nullable String maxPause,
            boolean skipsDamaged) {
        if (!columns.isEmpty() && format != null && format != TraceFormat.CSV) {
            throw new IllegalArgumentException("--columns is for CSV; leave out --format " + format);
        }
        this.format = columns.isEmpty() ? format : TraceFormat.CSV;
        columns.forEach((role, name) -> this.columns.put(ColumnRole.named(role, "--columns"), name.strip()));
        hasNoClock = this.columns.remove(ColumnRole.TIME, "none");
        units.forEach((role, unit) -> addUnit(ColumnRole.named(role, "--units"), unit));
        operations.forEach((code, name) -> this.operations.put(code.strip().toLowerCase(Locale.ROOT), operation(name)));
        if (event != null && !event.matches("(?i)[DQCI]")) {
            throw new IllegalArgumentException("--event: '" + event + "' is not one of D, Q, C and I");
        }
        this.event = event == null ? null : BlockEvent.ofLetter(event.charAt(0));
        this.order = order;
        this.skipsDamaged = skipsDamaged;
        maxPauseNanos = maxPause == null ? 0 : pauseNanos(maxPause);
    }

    private static long pauseNanos(String text) {
        long nanos = text.matches("\\d{1,3}d")
                ? Long.parseLong(text.replace("d", "")) * 24 * Units.HOUR
                : Units.parse(ColumnRole.TIME, text);
        if (nanos <= 0 || nanos > Units.YEAR) {
            throw new IllegalArgumentException(
                    "--max-pause cannot be '" + text + "'; it takes the like of 30s, 10min, 1h or 7d, up to 365d");
        }
        return nanos;
    }

    private void addUnit(ColumnRole column, String text) {
        long unit = Units.parse(column, text);
        if (unit == Units.NONE) {
            throw new IllegalArgumentException("--units: '" + text + "' is no unit for " + column
                    + "; time takes s, ms, us, ns or the like of 100ns, and offset and size take bytes, sectors or"
                    + " the like of 4K");
        }
        units.put(column, unit);
    }

    public static Optional<TraceOperation> operation(String name) {
        if (name.strip().equalsIgnoreCase("skip")) {
            return Optional.empty();
        }
        for (TraceOperation operation : TraceOperation.values()) {
            if (operation.name().equalsIgnoreCase(name.strip())) {
                return Optional.of(operation);
            }
        }
        throw new IllegalArgumentException(
                "--operations: '" + name + "' is not one of read, write, trim, flush and skip");
    }

    public boolean allows(TraceFormat candidate) {
        return format == null || format == candidate;
    }

    long unit(ColumnRole column, long otherwise) {
        return units.getOrDefault(column, otherwise);
    }
}
