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

    final @Nullable TraceFormat format;
    final Map<Column, String> columns = new EnumMap<>(Column.class);
    final Map<Column, Long> units = new EnumMap<>(Column.class);

    /** An empty value leaves such rows out. */
    final Map<String, Optional<Operation>> operations = new LinkedHashMap<>();

    final @Nullable Event event;

    /** Null sorts the lines that have dates, and merges files by time. */
    public final @Nullable Order order;

    /** A longer pause is left out. 0 if the user set no limit. */
    public final long maxPauseNanos;

    final boolean skipsDamaged;

    /** Whether the user said {@code --columns time=none}. */
    final boolean hasNoClock;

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

    /** Also with what to do about faults of the trace. {@code maxPause} is like 30s or 7d. */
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
        columns.forEach((role, name) -> this.columns.put(Column.named(role, "--columns"), name.strip()));
        hasNoClock = this.columns.remove(Column.TIME, "none");
        units.forEach((role, unit) -> addUnit(Column.named(role, "--units"), unit));
        operations.forEach((code, name) -> this.operations.put(code.strip().toLowerCase(Locale.ROOT), operation(name)));
        if (event != null && !event.matches("(?i)[DQCI]")) {
            throw new IllegalArgumentException("--event: '" + event + "' is not one of D, Q, C and I");
        }
        this.event = event == null ? null : Event.ofLetter(event.charAt(0));
        this.order = order;
        this.skipsDamaged = skipsDamaged;
        maxPauseNanos = maxPause == null ? 0 : pauseNanos(maxPause);
    }

    private static long pauseNanos(String text) {
        long nanos = text.matches("\\d{1,3}d")
                ? Long.parseLong(text.replace("d", "")) * 24 * TraceClock.HOUR_NANOS
                : Units.parse(Column.TIME, text);
        if (nanos <= 0 || nanos > TraceClock.YEAR_NANOS) {
            throw new IllegalArgumentException(
                    "--max-pause cannot be '" + text + "'; it takes the like of 30s, 10min, 1h or 7d, up to 365d");
        }
        return nanos;
    }

    private void addUnit(Column column, String text) {
        long unit = Units.parse(column, text);
        if (unit == Units.NONE) {
            throw new IllegalArgumentException("--units: '" + text + "' is no unit for " + column
                    + "; time takes s, ms, us, ns or the like of 100ns, and offset and size take bytes, sectors or"
                    + " the like of 4K");
        }
        units.put(column, unit);
    }

    static Optional<Operation> operation(String name) {
        if (name.strip().equalsIgnoreCase("skip")) {
            return Optional.empty();
        }
        for (Operation operation : Operation.values()) {
            if (operation.name().equalsIgnoreCase(name.strip())) {
                return Optional.of(operation);
            }
        }
        throw new IllegalArgumentException(
                "--operations: '" + name + "' is not one of read, write, trim, flush and skip");
    }

    boolean allows(TraceFormat candidate) {
        return format == null || format == candidate;
    }

    long unit(Column column, long otherwise) {
        return units.getOrDefault(column, otherwise);
    }

    /** An option that the format has no use for is refused, so that nobody believes it was applied. */
    void checkAppliesTo(Parser found) {
        if (event != null && !found.hasEvents()) {
            throw new IllegalArgumentException("--event is for traces that show a request more than once, and this "
                    + found.format + " trace does not; leave it out");
        }
        if ((order == Order.TIME && !found.canBeSorted())
                || (order == Order.GIVEN && found.format == TraceFormat.BLKTRACE)) {
            throw new IllegalArgumentException(
                    "--order " + order + " does not apply to " + found.format + " traces; leave it out");
        }
        if (found.format == TraceFormat.RECORD && !units.isEmpty()) {
            throw new IllegalArgumentException("--units does not apply to a record; leave it out");
        }
        if (!found.hasOperationNames() && !operations.isEmpty()) {
            throw new IllegalArgumentException(
                    "--operations does not apply to " + found.format + " traces; leave it out");
        }
    }
}
