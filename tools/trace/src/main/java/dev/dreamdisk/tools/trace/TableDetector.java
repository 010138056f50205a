package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.WrongKindException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a table in a file's first lines, by its header, its shape or the user's numbers. One thread owns it. */
final class TableDetector {
    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};

    /** Blanks come before the tab, since people line up columns with both. */
    private static final char[] SEPARATORS_OF_SHAPES = {',', ';', ' ', '\t', '|'};

    private static final int ROWS_TO_JUDGE_BY = 64;
    private static final int ROWS_TO_DOUBT_BY = 8;
    private static final int MAX_LIKELY_DISKS = 256;

    private final List<Line> head;
    private final boolean mustBeTrace;
    private final TraceOptions options;
    private @Nullable Header header;

    TableDetector(List<Line> head, boolean mustBeTrace, TraceOptions options) {
        this.mustBeTrace = mustBeTrace;
        this.head = head;
        this.options = options;
    }

    boolean isComment(Line line) {
        return line.isComment(header != null && header.separator == ';');
    }

    boolean hasWholeHeader() {
        return header != null && header.isComplete();
    }

    boolean isData(Line line) {
        return separatorOfData(line) != 0;
    }

    /** The published table whose own header is the line at {@code index}, or null. */
    @Nullable
    Table namedBy(int index) {
        for (char separator : SEPARATORS) {
            List<String> names = Header.namesIn(head.get(index), separator);
            for (Layout known : Layouts.ALL) {
                Layout layout = options.allows(known.format) ? known.under(names) : null;
                Table table = layout == null ? null : table(layout, separator, null, names, index + 1);
                if (table != null && (options.format != null || mostlyHasShapes(table))) {
                    return table;
                }
            }
        }
        return null;
    }

    private static boolean mostlyHasShapes(Table table) {
        List<Fields> rows =
                table.rows().subList(0, Math.min(ROWS_TO_JUDGE_BY, table.rows().size()));
        return 2 * rows.stream().filter(table.layout()::hasShapes).count() >= rows.size();
    }

    /** The table whose first row is the line at {@code index}, or null. */
    @Nullable
    Table startingAt(int index) throws IOException {
        Line line = head.get(index);
        Table shaped = byShape(index, index);
        if (shaped != null) {
            return shaped;
        }
        if (header != null && options.allows(TraceFormat.CSV) && isRowOf(header, line)) {
            if (!mustBeTrace && header.isComplete() && !headsAddresses(header, index)) {
                throw new WrongKindException(
                        header.line.located("few of the lines below " + Line.quote(header.line.text())
                                + " have a number for the offset and the size; check that it is the right file"));
            }
            if (header.isComplete() && !options.hasNoClock && !options.columns.containsKey(Column.TIME)) {
                ClockColumn.choose(header, table(header.likelyLayout(), header.separator, header, index));
            }
            return table(header.layout(options), header.separator, header, index);
        }
        if (!options.columns.isEmpty()) {
            char separator = separatorOfNumberedRow(line);
            return separator == 0 ? null : table(numberedLayout(Fields.of(line, separator)), separator, null, index);
        }
        char separator = separatorOfData(line);
        if (separator == 0) {
            return null;
        }
        // If the row is only damaged, the parser of the rows after it can say how.
        for (int sample = index + 1; sample < Math.min(head.size(), index + 1 + FormatDetector.LOOK_AHEAD); sample++) {
            shaped = byShape(index, sample);
            if (shaped != null) {
                return shaped;
            }
        }
        return Layouts.ALL.stream()
                .filter(layout -> layout.format == options.format)
                .map(layout -> table(layout, separator, null, index))
                .findFirst()
                .orElse(null);
    }

    /** Of the layouts that the row at {@code sample} fits, the one that most rows from {@code index} on do. */
    private @Nullable Table byShape(int index, int sample) {
        Table best = null;
        for (char separator : SEPARATORS_OF_SHAPES) {
            for (Layout layout : Layouts.ALL) {
                Fields row = layout.split(head.get(sample), separator);
                if (options.allows(layout.format) && layout.fits(row, options)) {
                    Header named = header != null && describes(header, row) ? header : null;
                    Table table =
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

    private long fitting(Table table) {
        return table.rows().stream()
                .limit(ROWS_TO_JUDGE_BY)
                .filter(row -> table.layout().fits(row, options))
                .count();
    }

    /** A home-made table of time, offset, size, operation and latency has SPC's shape. */
    private static boolean hasTimesForDevices(Table table) {
        if (table.layout().field(Column.DEVICE) == Layout.ABSENT || table.rows().size() < ROWS_TO_DOUBT_BY) {
            return false;
        }
        List<BigDecimal> devices = table.values(Column.DEVICE);
        return ClockColumn.steps(devices, -1) == 0
                && 2 * devices.stream().distinct().count() > table.rows().size()
                && 4 * ClockColumn.steps(table.values(Column.TIME), -1)
                        >= table.rows().size();
    }

    /** Tencent's rows, with times that count from 0, can have the shape of DiskSim's or of CloudPhysics'. */
    private boolean isAnotherWithoutDates(Table table, int index) {
        TraceFormat undated = undatedFormatAt(index);
        // biosnoop's shape is loose enough for the rows of iosnoop, which are the surer match.
        if (undated == null || undated == table.layout().format || table.layout().format == TraceFormat.IOSNOOP) {
            return false;
        }
        return table.layout().format == TraceFormat.DISKSIM
                ? table.values(Column.DEVICE).stream().anyMatch(device -> device.doubleValue() >= MAX_LIKELY_DISKS)
                : options.operations.isEmpty();
    }

    /** The published format that most rows from {@code index} on would fit if their times were dates, or null. */
    @Nullable
    TraceFormat undatedFormatAt(int index) {
        char separator = separatorOfData(head.get(index));
        List<Line> rows = head.subList(index, Math.min(head.size(), index + ROWS_TO_JUDGE_BY));
        for (Layout layout : Layouts.ALL) {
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
    private static boolean describes(Header candidate, Fields row) {
        return candidate.names.size() == row.filledCount() && !candidate.mayBeProse();
    }

    /** A header's word wins over a row's shape. Where it gives no unit, the values must suit the format's. */
    private static boolean allows(Header named, Table table) {
        if (!named.agreesWith(table.layout()) || named.nameOf(Column.OPERATION).matches("iswrite|isread")) {
            return false;
        }
        boolean offsetsInSectors = named.units.containsKey(Column.OFFSET)
                ? named.units.get(Column.OFFSET) == Units.SECTOR
                : table.namesBlocks(Column.OFFSET) || !table.allSectorMultiples(Column.OFFSET);
        boolean sizesInBytes = table.allSectorMultiples(Column.SIZE);
        Fields first = table.rows().get(0);
        return switch (table.layout().format) {
            case SPC -> offsetsInSectors && sizesInBytes;
            case DISKSIM -> offsetsInSectors && !sizesInBytes;
            case MSR -> Numbers.isNumber(first.text(0)) && first.length(0) == 18;
            default -> !named.isComplete();
        };
    }

    /** Below a full header, a line with a number or an operation in it is data, however broken. */
    private boolean isRowOf(Header above, Line line) {
        if (!above.isComplete()) {
            return isData(line) && (!above.line.isComment(false) || describes(above, Fields.of(line, above.separator)));
        }
        Fields row = Fields.of(line, above.separator);
        return isData(line)
                || row.texts().stream().anyMatch(text -> Numbers.isNumber(text) || isOperationWord(text))
                || holdsNoAddress(
                        row, above.fieldOf(Column.OPERATION), above.fieldOf(Column.OFFSET), above.fieldOf(Column.SIZE));
    }

    /** A sentence, or a line of a program, may have all the words of a header. */
    private boolean headsAddresses(Header above, int index) {
        long addresses = head.subList(index, head.size()).stream()
                .map(line -> Fields.of(line, above.separator))
                .filter(row -> Numbers.isNumber(row.text(above.fieldOf(Column.OFFSET)))
                        && Numbers.isNumber(row.text(above.fieldOf(Column.SIZE))))
                .count();
        return 10 * addresses >= head.size() - index;
    }

    private boolean isOperationWord(String text) {
        return text.length() > 1 && OperationNames.knows(text, Map.of(), options);
    }

    /** Like {@code open,-,-}: an operation, and no word where the numbers would be. */
    private static boolean holdsNoAddress(Fields row, int operation, int offset, int size) {
        String nothing = "(?i)\\P{L}*|n/?a|nan|null|none";
        return row.count() > Math.max(offset, size)
                && row.text(operation).matches(".*\\p{L}.*")
                && row.text(offset).matches(nothing)
                && row.text(size).matches(nothing);
    }

    /** The separator under which the line is a row of the table that the user numbered, or 0. */
    private char separatorOfNumberedRow(Line line) {
        int operation = numberOf(Column.OPERATION) - 1;
        int offset = numberOf(Column.OFFSET) - 1;
        int size = numberOf(Column.SIZE) - 1;
        for (char separator : SEPARATORS_OF_SHAPES) {
            Fields row = Fields.of(line, separator);
            if (operation >= 0
                    && offset >= 0
                    && size >= 0
                    && row.count() > Math.max(operation, Math.max(offset, size))
                    && ((Numbers.isNumber(row.text(offset)) && Numbers.isNumber(row.text(size)))
                            || holdsNoAddress(row, operation, offset, size))) {
                return separator;
            }
        }
        return separatorOfData(line);
    }

    /** From 1; or 0 if the user gave a name or nothing. */
    private int numberOf(Column column) {
        String given = options.columns.getOrDefault(column, "");
        return given.matches("\\d{1,5}") ? Integer.parseInt(given) : 0;
    }

    private Layout numberedLayout(Fields row) throws IOException {
        Map<Column, Integer> fields = new EnumMap<>(Column.class);
        for (Map.Entry<Column, String> given : options.columns.entrySet()) {
            int number = numberOf(given.getKey());
            if (number < 1 || number > row.count()) {
                throw row.line()
                        .error("there is no column " + Line.quote(given.getValue()) + " for the " + given.getKey()
                                + "; without a header, --columns takes numbers from 1 to " + row.count());
            }
            fields.put(given.getKey(), number - 1);
        }
        if (!fields.keySet().containsAll(List.of(Column.OPERATION, Column.OFFSET, Column.SIZE))) {
            throw row.line().error("there is no header, so --columns must number the operation, offset and size");
        }
        return Layout.csv(row.count(), fields);
    }

    /** The separator under which the line is mostly numbers, or 0. */
    private static char separatorOfData(Line line) {
        char best = 0;
        long most = 1;
        for (char separator : SEPARATORS) {
            List<String> texts = Fields.of(line, separator).texts();
            long numbers = texts.stream().filter(Numbers::isNumber).count();
            if (numbers > most && 2 * numbers >= texts.size()) {
                best = separator;
                most = numbers;
            }
        }
        return best;
    }

    void considerAsHeader(Line line) {
        Header best = null;
        for (char separator : SEPARATORS) {
            Header candidate = new Header(line, separator, options);
            // Under blanks, "start sector" and "request size" fall apart, and a sentence can pass for a header.
            boolean weakBlanks = separator == Fields.BLANKS && best != null;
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
            header.addUnits(Fields.of(line, header.separator));
        }
    }

    /** Numbered columns make a header of any line, so it must be as wide as a row below it. */
    private boolean suitsNumbers(Header candidate) {
        return options.columns.keySet().stream().noneMatch(column -> numberOf(column) > 0)
                || head.stream()
                        .filter(line -> line.number > candidate.line.number && !isComment(line))
                        .limit(ROWS_TO_DOUBT_BY)
                        .anyMatch(line -> Fields.of(line, candidate.separator).count() >= candidate.names.size()
                                && Fields.of(line, candidate.separator).filledCount() <= candidate.names.size());
    }

    private Table table(Layout layout, char separator, @Nullable Header named, int index) {
        return table(layout, separator, named, named == null ? List.of() : named.names, index);
    }

    private Table table(Layout layout, char separator, @Nullable Header named, List<String> names, int index) {
        List<Fields> rows = head.subList(index, head.size()).stream()
                .filter(line -> !line.isComment(separator == ';') && !layout.isFooter(line))
                .map(line -> layout.split(line, separator))
                .toList();
        return Table.of(layout, separator, named, names, rows);
    }
}
