package dev.dreamdisk.tools.trace;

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
final class Layout {
    static final int ABSENT = -1;

    /** Rows with one of these values in a column are no requests. */
    record Exclusion(String name, String reason, List<String> values) {}

    final TraceFormat format;

    /** Of the fields that every row has. */
    private final List<String> names;

    private final Map<Column, String> nameByColumn = new EnumMap<>(Column.class);
    private final Map<Column, List<Long>> units = new EnumMap<>(Column.class);
    private final Map<String, Pattern> shapes = new HashMap<>();
    private Map<String, Optional<Operation>> codes = Map.of();
    private @Nullable Exclusion exclusion;
    private @Nullable String withBlanks;
    private @Nullable String stuckLetter;
    private @Nullable String footer;
    private boolean oneClock;
    private boolean optionalFields;
    private boolean filesAsDevices;

    private Layout(TraceFormat format, List<String> names) {
        this.format = format;
        this.names = names;
    }

    /**
     * Each word of {@code columns} is a field: {@code NAME[=COLUMN][:UNIT]...}. The name is the header's, if the format
     * has one. Where it is that of a {@link Column}, it says what the field holds. The first unit is the usual one.
     */
    static Layout of(TraceFormat format, String columns) {
        Layout layout = new Layout(format, new ArrayList<>());
        for (String word : columns.split(" ", -1)) {
            String[] parts = word.split(":", -1);
            String[] nameAndColumn = parts[0].split("=", -1);
            layout.names.add(nameAndColumn[0]);
            for (Column column : Column.values()) {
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
    static Layout csv(int fieldCount, Map<Column, Integer> fields) {
        Layout layout = new Layout(
                TraceFormat.CSV,
                IntStream.range(0, fieldCount).mapToObj(String::valueOf).toList());
        fields.forEach((column, field) -> layout.nameByColumn.put(column, String.valueOf(field)));
        return layout;
    }

    /** A row is recognised only if this field matches. */
    Layout where(String name, String pattern) {
        shapes.put(name, Pattern.compile(pattern, Pattern.CASE_INSENSITIVE));
        return this;
    }

    /** Takes words like {@code 0=read}. */
    Layout withCodes(String meanings) {
        Map<String, Optional<Operation>> parsed = new HashMap<>();
        for (String meaning : meanings.split(" ", -1)) {
            String[] sides = meaning.split("=", -1);
            parsed.put(sides[0], TraceOptions.operation(sides[1]));
        }
        return withCodes(parsed);
    }

    /** An empty value is a command that moves no sectors. */
    Layout withCodes(Map<String, Optional<Operation>> meanings) {
        codes = meanings;
        return this;
    }

    Layout leavingOut(String name, String reason, String... values) {
        exclusion = new Exclusion(name, reason, List.of(values));
        return this;
    }

    /** This field may be any number of words, though blanks separate the fields. */
    Layout withBlanksIn(String name) {
        withBlanks = name;
        return this;
    }

    /** This field, if there is one, is a letter that a long number before it may touch. */
    Layout withStuckLetter(String name) {
        stuckLetter = name;
        return this;
    }

    /** The tracer prints this line when it ends. */
    Layout endingWith(String line) {
        footer = line;
        return this;
    }

    /** All rows have their times from one clock, in whatever order they stand. */
    Layout withOneClock() {
        oneClock = true;
        return this;
    }

    /** More fields may follow the last. */
    Layout withOptionalFields() {
        optionalFields = true;
        return this;
    }

    /** Offsets are within files, so nothing need be aligned. */
    Layout withFilesAsDevices() {
        filesAsDevices = true;
        return this;
    }

    /** This layout in the order of a header that has every name that it uses, or null. */
    @Nullable
    Layout under(List<String> header) {
        List<String> lower =
                header.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        boolean named = !shapes.isEmpty()
                && lower.containsAll(nameByColumn.values())
                && lower.containsAll(shapes.keySet())
                && (exclusion == null || lower.contains(exclusion.name()))
                && (withBlanks == null || lower.contains(withBlanks));
        return named ? withNames(lower) : null;
    }

    private Layout withNames(List<String> others) {
        Layout copy = new Layout(format, others);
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

    int fieldCount() {
        return names.size();
    }

    int field(Column column) {
        return field(nameByColumn.get(column));
    }

    int field(@Nullable String name) {
        return name == null ? ABSENT : names.indexOf(name);
    }

    boolean isUsed(int field) {
        return nameByColumn.containsValue(names.get(field));
    }

    /** The units that the format is known in, the usual one first. */
    List<Long> units(Column column) {
        return units.getOrDefault(column, List.of());
    }

    Map<String, Optional<Operation>> codes() {
        return codes;
    }

    @Nullable
    Exclusion exclusion() {
        return exclusion;
    }

    boolean isFooter(Line line) {
        return footer != null
                && line.end - line.start < 2 * footer.length()
                && line.text().strip().equalsIgnoreCase(footer);
    }

    boolean hasOneClock() {
        return oneClock;
    }

    boolean hasOptionalFields() {
        return optionalFields;
    }

    boolean hasFilesAsDevices() {
        return filesAsDevices;
    }

    boolean hasNumberedDevices() {
        return format != TraceFormat.CSV && !shapes.containsKey(nameByColumn.getOrDefault(Column.DEVICE, ""));
    }

    void split(Line line, Fields into) {
        if (withBlanks != null && into.separator() == Fields.BLANKS) {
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

    Fields split(Line line, char separator) {
        Fields row = new Fields(separator);
        split(line, row);
        return row;
    }

    /** Whether a row has this layout's shape. */
    boolean fits(Fields row, TraceOptions options) {
        int count = row.filledCount();
        if (optionalFields ? count < names.size() : count != names.size()) {
            return false;
        }
        return hasShapes(row)
                && nameByColumn.keySet().stream().allMatch(column -> fits(column, row.text(field(column)), options));
    }

    /** Whether this layout is known by its dates, and the row would fit if its time were one. */
    boolean fitsButForTime(Fields row, TraceOptions options) {
        if (!hasTimeShape()) {
            return false;
        }
        Layout undated = withNames(names);
        undated.shapes.remove(nameByColumn.get(Column.TIME));
        return undated.fits(row, options);
    }

    private boolean hasTimeShape() {
        return shapes.containsKey(nameByColumn.getOrDefault(Column.TIME, ""));
    }

    /** Whether the fields that tell this layout from others match, as they are or as plain numbers. */
    boolean hasShapes(Fields row) {
        return shapes.entrySet().stream().allMatch(shape -> {
            String text = row.text(field(shape.getKey()));
            BigDecimal number = Numbers.valueOf(text);
            return shape.getValue().matcher(text).matches()
                    || (number != null
                            && shape.getValue()
                                    .matcher(number.stripTrailingZeros().toPlainString())
                                    .matches());
        });
    }

    private boolean fits(Column column, String text, TraceOptions options) {
        return switch (column) {
            case OPERATION ->
                OperationNames.knows(text, codes, options)
                        || (exclusion != null
                                && field(exclusion.name()) == field(column)
                                && exclusion.values().contains(text));
            case TIME -> Numbers.isNumber(text) || (hasTimeShape() && Numbers.isDate(text));
            case OFFSET, SIZE -> Numbers.isNumber(text);
            case DEVICE -> !hasNumberedDevices() || Numbers.isNumber(text);
            default -> true;
        };
    }
}
