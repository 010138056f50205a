package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.text.WrongKindException;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a table in a file's first lines, by its header, its shape or the user's numbers. */
public final class TableDetector {
    /** If the first row is damaged, the format is recognised by one of so many rows after it. */
    public static final int LOOK_AHEAD = 3;

    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};

    /** Blanks come before the tab, since people line up columns with both. */
    private static final char[] SEPARATORS_OF_SHAPES = {',', ';', ' ', '\t', '|'};

    private static final int ROWS_TO_JUDGE_BY = 64;
    private static final int ROWS_TO_DOUBT_BY = 8;
    private static final int MAX_LIKELY_DISKS = 256;

    private final List<TraceLine> head;
    private final boolean mustBeTrace;
    private final TraceOptions options;
    private @Nullable HeaderRow header;

    public TableDetector(List<TraceLine> head, boolean mustBeTrace, TraceOptions options) {
        this.mustBeTrace = mustBeTrace;
        this.head = head;
        this.options = options;
    }

    public boolean isComment(TraceLine line) {
        return line.isComment(header != null && header.separator == ';');
    }

    public boolean hasWholeHeader() {
        return header != null && header.isComplete();
    }

    public boolean isData(TraceLine line) {
        return separatorOfData(line) != 0;
    }

    /** The published table whose own header is the line at {@code index}, or null. */
    public @Nullable TableSample namedBy(int index) {
        for (char separator : SEPARATORS) {
            List<String> names = HeaderRow.namesIn(head.get(index), separator);
            for (TableLayout known : KnownLayouts.ALL) {
                TableLayout layout = options.allows(known.format) ? known.under(names) : null;
                TableSample table = layout == null ? null : table(layout, separator, null, names, index + 1);
                if (table != null && (options.format != null || mostlyHasShapes(table))) {
                    return table;
                }
            }
        }
        return null;
    }

    private static boolean mostlyHasShapes(TableSample table) {
        List<LineFields> rows =
                table.rows().subList(0, Math.min(ROWS_TO_JUDGE_BY, table.rows().size()));
        return 2 * rows.stream().filter(table.layout()::hasShapes).count() >= rows.size();
    }

    /** The table whose first row is the line at {@code index}, or null. */
    public @Nullable TableSample startingAt(int index) throws IOException {
        TraceLine line = head.get(index);
        TableSample shaped = byShape(index, index);
        if (shaped != null) {
            return shaped;
        }
        if (header != null && options.allows(TraceFormat.CSV) && isRowOf(header, line)) {
            if (!mustBeTrace && header.isComplete() && !headsAddresses(header, index)) {
                throw new WrongKindException(
                        header.line.located("few of the lines below " + TraceLine.quote(header.line.text())
                                + " have a number for the offset and the size; check that it is the right file"));
            }
            if (header.isComplete() && !options.hasNoClock && !options.columns.containsKey(ColumnRole.TIME)) {
                ClockColumn.choose(header, table(header.likelyLayout(), header.separator, header, index));
            }
            return table(header.layout(options), header.separator, header, index);
        }
        if (!options.columns.isEmpty()) {
            char separator = separatorOfNumberedRow(line);
            return separator == 0
                    ? null
                    : table(numberedLayout(LineFields.of(line, separator)), separator, null, index);
        }
        char separator = separatorOfData(line);
        if (separator == 0) {
            return null;
        }
        // If the row is only damaged, the parser of the rows after it can say how.
        for (int sample = index + 1; sample < Math.min(head.size(), index + 1 + LOOK_AHEAD); sample++) {
            shaped = byShape(index, sample);
            if (shaped != null) {
                return shaped;
            }
        }
        return KnownLayouts.ALL.stream()
                .filter(layout -> layout.format == options.format)
                .map(layout -> table(layout, separator, null, index))
                .findFirst()
                .orElse(null);
    }

    /** Of the layouts that the row at {@code sample} fits, the one that most rows from {@code index} on do. */
    private @Nullable TableSample byShape(int index, int sample) {
        TableSample best = null;
        for (char separator : SEPARATORS_OF_SHAPES) {
            for (TableLayout layout : KnownLayouts.ALL) {
                LineFields row = layout.split(head.get(sample), separator);
                if (options.allows(layout.format) && layout.fits(row, options)) {
                    HeaderRow named = header != null && describes(header, row) ? header : null;
                    TableSample table =
                            table(layout, separator, named != null && named.agreesWith(layout) ? named : null, index);
                    boolean allowed = options.format != null
                            || ((named == null || allows(named, table))
                                    && !hasTimesForDevices(table)
                                    && !isAnotherWithoutDates(table, index));
                    if (allowed && (best == null || fitting(table) > fitting(best))) {
                        best = table;
                    }
                }
            }
        }
        return best;
    }

    private long fitting(TableSample table) {
        return table.rows().stream()
                .limit(ROWS_TO_JUDGE_BY)
                .filter(row -> table.layout().fits(row, options))
                .count();
    }

    /** A home-made table of time, offset, size, operation and latency has SPC's shape. */
    private static boolean hasTimesForDevices(TableSample table) {
        if (table.layout().field(ColumnRole.DEVICE) == TableLayout.ABSENT
                || table.rows().size() < ROWS_TO_DOUBT_BY) {
            return false;
        }
        List<BigDecimal> devices = table.values(ColumnRole.DEVICE);
        return ClockColumn.steps(devices, -1) == 0
                && 2 * devices.stream().distinct().count() > table.rows().size()
                && 4 * ClockColumn.steps(table.values(ColumnRole.TIME), -1)
                        >= table.rows().size();
    }

    /** Tencent's rows, with times that count from 0, can have the shape of DiskSim's or of CloudPhysics'. */
    private boolean isAnotherWithoutDates(TableSample table, int index) {
        TraceFormat undated = undatedFormatAt(index);
        // biosnoop's shape is loose enough for the rows of iosnoop, which are the surer match.
        if (undated == null || undated == table.layout().format || table.layout().format == TraceFormat.IOSNOOP) {
            return false;
        }
        return table.layout().format == TraceFormat.DISKSIM
                ? table.values(ColumnRole.DEVICE).stream().anyMatch(device -> device.doubleValue() >= MAX_LIKELY_DISKS)
                : options.operations.isEmpty();
    }

    /** The published format that most rows from {@code index} on would fit if their times were dates, or null. */
    public @Nullable TraceFormat undatedFormatAt(int index) {
        char separator = separatorOfData(head.get(index));
        List<TraceLine> rows = head.subList(index, Math.min(head.size(), index + ROWS_TO_JUDGE_BY));
        for (TableLayout layout : KnownLayouts.ALL) {
            long fitting = rows.stream()
                    .filter(line -> layout.fitsButForTime(layout.split(line, separator), options))
                    .count();
            if (separator != 0 && 2 * fitting > rows.size()) {
                return layout.format;
            }
        }
        return null;
    }

    /** Tells a header from a title or comment that happens to hold some of the same words. */
    private static boolean describes(HeaderRow candidate, LineFields row) {
        return candidate.names.size() == row.filledCount() && !candidate.mayBeProse();
    }

    /** A header's word wins over a row's shape. Where it gives no unit, the values must suit the format's. */
    private static boolean allows(HeaderRow named, TableSample table) {
        if (!named.agreesWith(table.layout())
                || named.nameOf(ColumnRole.OPERATION).matches("iswrite|isread")) {
            return false;
        }
        boolean offsetsInSectors = named.units.containsKey(ColumnRole.OFFSET)
                ? named.units.get(ColumnRole.OFFSET) == Units.SECTOR
                : table.namesBlocks(ColumnRole.OFFSET) || !table.allSectorMultiples(ColumnRole.OFFSET);
        boolean sizesInBytes = table.allSectorMultiples(ColumnRole.SIZE);
        LineFields first = table.rows().get(0);
        return switch (table.layout().format) {
            case SPC -> offsetsInSectors && sizesInBytes;
            case DISKSIM -> offsetsInSectors && !sizesInBytes;
            case MSR -> NumberReader.isNumber(first.text(0)) && first.length(0) == 18;
            default -> !named.isComplete();
        };
    }

    /** Below a full header, a line with a number or an operation in it is data, however broken. */
    private boolean isRowOf(HeaderRow above, TraceLine line) {
        if (!above.isComplete()) {
            return isData(line)
                    && (!above.line.isComment(false) || describes(above, LineFields.of(line, above.separator)));
        }
        LineFields row = LineFields.of(line, above.separator);
        return isData(line)
                || row.texts().stream().anyMatch(text -> NumberReader.isNumber(text) || isOperationWord(text))
                || holdsNoAddress(
                        row,
                        above.fieldOf(ColumnRole.OPERATION),
                        above.fieldOf(ColumnRole.OFFSET),
                        above.fieldOf(ColumnRole.SIZE));
    }

    /** A sentence, or a line of a program, may have all the words of a header. */
    private boolean headsAddresses(HeaderRow above, int index) {
        long addresses = head.subList(index, head.size()).stream()
                .map(line -> LineFields.of(line, above.separator))
                .filter(row -> NumberReader.isNumber(row.text(above.fieldOf(ColumnRole.OFFSET)))
                        && NumberReader.isNumber(row.text(above.fieldOf(ColumnRole.SIZE))))
                .count();
        return 10 * addresses >= head.size() - index;
    }

    private boolean isOperationWord(String text) {
        return text.length() > 1 && OperationNames.knows(text, Map.of(), options);
    }

    /** Like {@code open,-,-}: an operation, and no word where the numbers would be. */
    private static boolean holdsNoAddress(LineFields row, int operation, int offset, int size) {
        String nothing = "(?i)\\P{L}*|n/?a|nan|null|none";
        return row.count() > Math.max(offset, size)
                && row.text(operation).matches(".*\\p{L}.*")
                && row.text(offset).matches(nothing)
                && row.text(size).matches(nothing);
    }

    /** The separator under which the line is a row of the table that the user numbered, or 0. */
    private char separatorOfNumberedRow(TraceLine line) {
        int operation = numberOf(ColumnRole.OPERATION) - 1;
        int offset = numberOf(ColumnRole.OFFSET) - 1;
        int size = numberOf(ColumnRole.SIZE) - 1;
        for (char separator : SEPARATORS_OF_SHAPES) {
            LineFields row = LineFields.of(line, separator);
            if (operation >= 0
                    && offset >= 0
                    && size >= 0
                    && row.count() > Math.max(operation, Math.max(offset, size))
                    && ((NumberReader.isNumber(row.text(offset)) && NumberReader.isNumber(row.text(size)))
                            || holdsNoAddress(row, operation, offset, size))) {
                return separator;
            }
        }
        return separatorOfData(line);
    }

    /** The column's number in {@code --columns}, from 1; or 0 if the user gave a name or nothing. */
    private int numberOf(ColumnRole column) {
        String given = options.columns.getOrDefault(column, "");
        return given.matches("\\d{1,5}") ? Integer.parseInt(given) : 0;
    }

    private TableLayout numberedLayout(LineFields row) throws IOException {
        Map<ColumnRole, Integer> fields = new EnumMap<>(ColumnRole.class);
        for (Map.Entry<ColumnRole, String> given : options.columns.entrySet()) {
            int number = numberOf(given.getKey());
            if (number < 1 || number > row.count()) {
                throw row.line()
                        .error("there is no column " + TraceLine.quote(given.getValue()) + " for the " + given.getKey()
                                + "; without a header, --columns takes numbers from 1 to " + row.count());
            }
            fields.put(given.getKey(), number - 1);
        }
        if (!fields.keySet().containsAll(List.of(ColumnRole.OPERATION, ColumnRole.OFFSET, ColumnRole.SIZE))) {
            throw row.line().error("there is no header, so --columns must number the operation, offset and size");
        }
        return TableLayout.csv(row.count(), fields);
    }

    /** The separator under which the line is mostly numbers, or 0. */
    private static char separatorOfData(TraceLine line) {
        char best = 0;
        long most = 1;
        for (char separator : SEPARATORS) {
            List<String> texts = LineFields.of(line, separator).texts();
            long numbers = texts.stream().filter(NumberReader::isNumber).count();
            if (numbers > most && 2 * numbers >= texts.size()) {
                best = separator;
                most = numbers;
            }
        }
        return best;
    }

    public void considerAsHeader(TraceLine line) {
        HeaderRow best = null;
        for (char separator : SEPARATORS) {
            HeaderRow candidate = new HeaderRow(line, separator, options);
            // Under blanks, "start sector" and "request size" fall apart, and a sentence can pass for a header.
            boolean weakBlanks = separator == LineFields.BLANKS && best != null;
            if (candidate.score() >= 2 && !weakBlanks && (best == null || candidate.score() > best.score())) {
                best = candidate;
            }
        }
        if (best != null && !suitsNumbers(best)) {
            best = null;
        }
        if (best != null && (header == null || !header.isComplete() || (best.isComplete() && !line.isComment(false)))) {
            header = best;
        } else if (header != null && !line.isComment(false)) {
            header.addUnits(LineFields.of(line, header.separator));
        }
    }

    /** Numbered columns make a header of any line, so it must be as wide as a row below it. */
    private boolean suitsNumbers(HeaderRow candidate) {
        return options.columns.keySet().stream().noneMatch(column -> numberOf(column) > 0)
                || head.stream()
                        .filter(line -> line.number > candidate.line.number && !isComment(line))
                        .limit(ROWS_TO_DOUBT_BY)
                        .anyMatch(line -> LineFields.of(line, candidate.separator)
                                                .count()
                                        >= candidate.names.size()
                                && LineFields.of(line, candidate.separator).filledCount() <= candidate.names.size());
    }

    private TableSample table(TableLayout layout, char separator, @Nullable HeaderRow named, int index) {
        return table(layout, separator, named, named == null ? List.of() : named.names, index);
    }

    private TableSample table(
            TableLayout layout, char separator, @Nullable HeaderRow named, List<String> names, int index) {
        List<LineFields> rows = head.subList(index, head.size()).stream()
                .filter(line -> !line.isComment(separator == ';') && !layout.isFooter(line))
                .map(line -> layout.split(line, separator))
                .toList();
        return TableSample.of(layout, separator, named, names, rows);
    }
}
