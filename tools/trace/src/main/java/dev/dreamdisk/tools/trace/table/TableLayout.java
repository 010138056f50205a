package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps each part of a request, and how it is told from others. It does not change once it is built. */
public final class TableLayout {
    public static final int ABSENT = -1;

    /** Rows with one of these values in a column are no requests. */
    public record Exclusion(String name, String reason, List<String> values) {}

    public final TraceFormat format;

    /** The names of the fields that every row has. */
    private final List<String> names;

    private final Map<ColumnRole, String> nameByColumn = new EnumMap<>(ColumnRole.class);
    private final Map<ColumnRole, List<Long>> units = new EnumMap<>(ColumnRole.class);
    private final Map<String, Pattern> shapes = new HashMap<>();
    private Map<String, Optional<TraceOperation>> codes = Map.of();
    private @Nullable Exclusion exclusion;
    private @Nullable String withBlanks;
    private @Nullable String stuckLetter;
    private @Nullable String footer;
    private boolean oneClock;
    private boolean optionalFields;
    private boolean filesAsDevices;

    private TableLayout(TraceFormat format, List<String> names) {
        this.format = format;
        this.names = names;
    }

    /**
     * Each word of {@code columns} is a field: {@code NAME[=COLUMN][:UNIT]...}. The name is the header's, if the format
     * has one. Where it is that of a {@link ColumnRole}, it says what the field holds. The first unit is the usual one.
     */
    static TableLayout of(TraceFormat format, String columns) {
        TableLayout layout = new TableLayout(format, new ArrayList<>());
        for (String word : columns.split(" ", -1)) {
            String[] parts = word.split(":", -1);
            String[] nameAndColumn = parts[0].split("=", -1);
            layout.names.add(nameAndColumn[0]);
            for (ColumnRole column : ColumnRole.values()) {
                if (column.toString().equals(nameAndColumn[nameAndColumn.length - 1])) {
                    layout.nameByColumn.put(column, nameAndColumn[0]);
                    layout.units.put(
                            column,
                            Stream.of(parts)
                                    .skip(1)
                                    .map(unit -> Units.parse(column, unit))
                                    .toList());
                }
            }
        }
        return layout;
    }

    /** A table that its header or the user describes. {@code fields} count from 0. */
    static TableLayout csv(int fieldCount, Map<ColumnRole, Integer> fields) {
        TableLayout layout = new TableLayout(
                TraceFormat.CSV,
                IntStream.range(0, fieldCount).mapToObj(String::valueOf).toList());
        fields.forEach((column, field) -> layout.nameByColumn.put(column, String.valueOf(field)));
        return layout;
    }

    /** A row is recognised only if this field matches. */
    public TableLayout where(String name, String pattern) {
        shapes.put(name, Pattern.compile(pattern, Pattern.CASE_INSENSITIVE));
        return this;
    }

    /** Sets the format's own operation codes, from words like {@code 0=read}. */
    TableLayout withCodes(String meanings) {
        Map<String, Optional<TraceOperation>> parsed = new HashMap<>();
        for (String meaning : meanings.split(" ", -1)) {
            String[] sides = meaning.split("=", -1);
            parsed.put(sides[0], TraceOptions.operation(sides[1]));
        }
        return withCodes(parsed);
    }

    /** Sets the format's own operation codes. An empty meaning is a command that moves no sectors. */
    TableLayout withCodes(Map<String, Optional<TraceOperation>> meanings) {
        codes = meanings;
        return this;
    }

    TableLayout leavingOut(String name, String reason, String... values) {
        exclusion = new Exclusion(name, reason, List.of(values));
        return this;
    }

    /** This field may be any number of words, though blanks separate the fields. */
    TableLayout withBlanksIn(String name) {
        withBlanks = name;
        return this;
    }

    /** This field, if there is one, is a letter that a long number before it may touch. */
    TableLayout withStuckLetter(String name) {
        stuckLetter = name;
        return this;
    }

    /** The tracer prints this line when it ends. */
    TableLayout endingWith(String line) {
        footer = line;
        return this;
    }

    /** All rows have their times from one clock, in whatever order they stand. */
    TableLayout withOneClock() {
        oneClock = true;
        return this;
    }

    /** More fields may follow the last. */
    TableLayout withOptionalFields() {
        optionalFields = true;
        return this;
    }

    /** Offsets are within files, so nothing need be aligned. */
    TableLayout withFilesAsDevices() {
        filesAsDevices = true;
        return this;
    }

    /** This layout in the order of a header that has every name that it uses, or null. */
    @Nullable
    TableLayout under(List<String> header) {
        List<String> lower =
                header.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        boolean named = !shapes.isEmpty()
                && lower.containsAll(nameByColumn.values())
                && lower.containsAll(shapes.keySet())
                && (exclusion == null || lower.contains(exclusion.name()))
                && (withBlanks == null || lower.contains(withBlanks));
        return named ? withNames(lower) : null;
    }

    private TableLayout withNames(List<String> others) {
        TableLayout copy = new TableLayout(format, others);
        copy.nameByColumn.putAll(nameByColumn);
        copy.units.putAll(units);
        copy.shapes.putAll(shapes);
        copy.codes = codes;
        copy.exclusion = exclusion;
        copy.withBlanks = withBlanks;
        copy.stuckLetter = stuckLetter;
        copy.footer = footer;
        copy.oneClock = oneClock;
        copy.optionalFields = optionalFields;
        copy.filesAsDevices = filesAsDevices;
        return copy;
    }

    public int fieldCount() {
        return names.size();
    }

    public int field(ColumnRole column) {
        return field(nameByColumn.get(column));
    }

    public int field(@Nullable String name) {
        return name == null ? ABSENT : names.indexOf(name);
    }

    public boolean isUsed(int field) {
        return nameByColumn.containsValue(names.get(field));
    }

    /** The units that the format is known in, the usual one first. */
    public List<Long> units(ColumnRole column) {
        return units.getOrDefault(column, List.of());
    }

    public Map<String, Optional<TraceOperation>> codes() {
        return codes;
    }

    public @Nullable Exclusion exclusion() {
        return exclusion;
    }

    public boolean isFooter(TraceLine line) {
        return footer != null
                && line.end - line.start < 2 * footer.length()
                && line.text().strip().equalsIgnoreCase(footer);
    }

    public boolean hasOneClock() {
        return oneClock;
    }

    public boolean hasOptionalFields() {
        return optionalFields;
    }

    public boolean hasFilesAsDevices() {
        return filesAsDevices;
    }

    public boolean hasNumberedDevices() {
        return format != TraceFormat.CSV && !shapes.containsKey(nameByColumn.getOrDefault(ColumnRole.DEVICE, ""));
    }

    public void split(TraceLine line, LineFields into) {
        if (withBlanks != null && into.separator() == LineFields.BLANKS) {
            into.split(line, Integer.MAX_VALUE);
            int letter = field(stuckLetter);
            if (letter != ABSENT) {
                into.detachLetter(into.count() - names.size() + letter);
            }
            into.fit(field(withBlanks), names.size());
        } else {
            into.split(line, names.size() - 1);
        }
    }

    public LineFields split(TraceLine line, char separator) {
        LineFields row = new LineFields(separator);
        split(line, row);
        return row;
    }

    /** Whether a row has this layout's shape. */
    boolean fits(LineFields row, TraceOptions options) {
        int count = row.filledCount();
        if (optionalFields ? count < names.size() : count != names.size()) {
            return false;
        }
        return hasShapes(row)
                && nameByColumn.keySet().stream().allMatch(column -> fits(column, row.text(field(column)), options));
    }

    /** Whether this layout is known by its dates, and the row would fit if its time were one. */
    boolean fitsButForTime(LineFields row, TraceOptions options) {
        if (!hasTimeShape()) {
            return false;
        }
        TableLayout undated = withNames(names);
        undated.shapes.remove(nameByColumn.get(ColumnRole.TIME));
        return undated.fits(row, options);
    }

    private boolean hasTimeShape() {
        return shapes.containsKey(nameByColumn.getOrDefault(ColumnRole.TIME, ""));
    }

    /** Whether the fields that tell this layout from others match, as they are or as plain numbers. */
    boolean hasShapes(LineFields row) {
        return shapes.entrySet().stream().allMatch(shape -> {
            String text = row.text(field(shape.getKey()));
            BigDecimal number = NumberReader.valueOf(text);
            return shape.getValue().matcher(text).matches()
                    || (number != null
                            && shape.getValue()
                                    .matcher(number.stripTrailingZeros().toPlainString())
                                    .matches());
        });
    }

    private boolean fits(ColumnRole column, String text, TraceOptions options) {
        return switch (column) {
            case OPERATION ->
                OperationNames.knows(text, codes, options)
                        || (exclusion != null
                                && field(exclusion.name()) == field(column)
                                && exclusion.values().contains(text));
            case TIME -> NumberReader.isNumber(text) || (hasTimeShape() && NumberReader.isDate(text));
            case OFFSET, SIZE -> NumberReader.isNumber(text);
            case DEVICE -> !hasNumberedDevices() || NumberReader.isNumber(text);
            default -> true;
        };
    }
}
