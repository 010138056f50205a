package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Recognises a trace from its first lines: the first one that a format claims decides. One thread owns it. */
final class FormatDetector {
    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};
    private static final List<Layout> LAYOUTS = List.of(Layout.SPC, Layout.MSR, Layout.DISKSIM);
    private static final int MAX_TITLE_LINES = 100;

    /** The parser, and the index among the first lines at which it takes over. */
    record Found(LineParser parser, int firstIndex) {}

    private final List<Line> head;
    private final TraceOptions options;
    private final Notes notes;
    private @Nullable Header header;

    /** {@code head} has the first lines that are not blank, comments included. */
    FormatDetector(List<Line> head, TraceOptions options, Notes notes) {
        this.head = head;
        this.options = options;
        this.notes = notes;
    }

    Found detect() throws IOException {
        int titles = 0;
        Line firstTitle = null;
        for (int index = 0; index < head.size() && titles < MAX_TITLE_LINES; index++) {
            Line line = head.get(index);
            if (options.allows(TraceFormat.RECORD) && RecordParser.recognises(line)) {
                return new Found(new RecordParser(line, notes), index + 1);
            }
            if (!line.isComment(header != null && header.separator == ';')) {
                LineParser parser = parserFrom(index);
                if (parser != null) {
                    return new Found(parser, index);
                }
                titles++;
                firstTitle = firstTitle == null ? line : firstTitle;
            }
            considerAsHeader(line);
        }
        if (firstTitle == null || (header != null && header.isComplete())) {
            throw new IOException(head.get(0).file + " holds no requests; check that it is the right file");
        }
        throw unrecognised(firstTitle);
    }

    private @Nullable LineParser parserFrom(int index) throws IOException {
        Line line = head.get(index);
        if (options.allows(TraceFormat.FIO) && FioParser.recognises(line)) {
            return new FioParser(options, notes);
        }
        if (options.allows(TraceFormat.BLKPARSE) && BlkparseParser.recognises(line)) {
            return new BlkparseParser(head, options, notes);
        }
        LineParser fixed = fixedLayoutFrom(index, index);
        if (fixed != null) {
            return fixed;
        }
        if (header != null && options.allows(TraceFormat.CSV) && isRowOf(header, line)) {
            Layout layout = header.layout(options);
            return table(layout, header.separator, header, index);
        }
        char separator = separatorOfData(line);
        return separator == 0 ? null : parserForUnclaimedData(index, separator);
    }

    /** Judges by the row at {@code sample}, for a table that starts at {@code index}. */
    private @Nullable LineParser fixedLayoutFrom(int index, int sample) {
        // Blanks come before the tab, since people line up columns with both.
        for (char separator : ",; \t|".toCharArray()) {
            Fields row = new Fields(separator);
            for (Layout layout : LAYOUTS) {
                row.split(head.get(sample), layout.fieldCount() - 1);
                if (options.allows(layout.format()) && layout.fits(row, options)) {
                    Header named = header != null && describes(header, row) ? header : null;
                    if (named == null || options.format != null || allows(named, layout, rows(index, separator))) {
                        return table(
                                layout, separator, named != null && named.agreesWith(layout) ? named : null, index);
                    }
                }
            }
        }
        return null;
    }

    /** Tells a header from a title or comment that happens to hold some of the same words. */
    private static boolean describes(Header candidate, Fields row) {
        return candidate.names.size() == row.filledCount()
                && (candidate.isComplete() || !candidate.line.isComment(false));
    }

    /** A header's word wins over a row's shape. Where it gives no unit, the values must suit the format's. */
    private static boolean allows(Header named, Layout layout, List<Fields> rows) {
        if (!named.agreesWith(layout) || named.nameOf(Column.OPERATION).equals("iswrite")) {
            return false;
        }
        boolean offsetsInSectors = named.units.containsKey(Column.OFFSET)
                ? named.units.get(Column.OFFSET) == Units.SECTOR
                : UnitGuess.namesBlocks(named, Column.OFFSET)
                        || !UnitGuess.allSectorMultiples(rows, layout.field(Column.OFFSET));
        boolean sizesInBytes = UnitGuess.allSectorMultiples(rows, layout.field(Column.SIZE));
        return switch (layout.format()) {
            case SPC -> offsetsInSectors && sizesInBytes;
            case DISKSIM -> offsetsInSectors && !sizesInBytes;
            default -> Numbers.isNumber(rows.get(0).text(0)) && rows.get(0).length(0) == 18;
        };
    }

    /** Below a full header, a line with a number or an operation in it is data, however broken. */
    private static boolean isRowOf(Header above, Line line) {
        if (!above.isComplete()) {
            return separatorOfData(line) != 0 && !above.line.isComment(false);
        }
        Fields row = Fields.of(line, above.separator);
        boolean numbers = row.texts().stream().anyMatch(Numbers::isNumber);
        boolean operation = row.texts().stream()
                .anyMatch(text -> text.length() > 1 && OperationNames.knows(text, Map.of(), TraceOptions.DEFAULTS));
        return numbers || operation || separatorOfData(line) != 0;
    }

    /** A row of numbers is never passed over as a title. */
    private LineParser parserForUnclaimedData(int index, char separator) throws IOException {
        Line line = head.get(index);
        if (!options.columns.isEmpty()) {
            return table(numberedLayout(Fields.of(line, separator)), separator, null, index);
        }
        // If the row is only damaged, the parser of the rows after it can say how.
        for (int sample = index + 1; sample < Math.min(head.size(), index + 4); sample++) {
            LineParser parser = fixedLayoutFrom(index, sample);
            if (parser != null) {
                return parser;
            }
            if (options.allows(TraceFormat.BLKPARSE) && BlkparseParser.recognises(head.get(sample))) {
                return new BlkparseParser(head, options, notes);
            }
        }
        for (Layout layout : LAYOUTS) {
            if (layout.format() == options.format) {
                return table(layout, separator, null, index);
            }
        }
        throw unrecognised(line);
    }

    private Layout numberedLayout(Fields row) throws IOException {
        Map<Column, Integer> fields = new EnumMap<>(Column.class);
        for (Map.Entry<Column, String> given : options.columns.entrySet()) {
            int number = given.getValue().matches("\\d{1,5}") ? Integer.parseInt(given.getValue()) : 0;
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
        return new Layout(TraceFormat.CSV, row.count(), fields, Map.of(), Map.of());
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

    private void considerAsHeader(Line line) {
        Header best = null;
        for (char separator : SEPARATORS) {
            Header candidate = new Header(line, separator, options);
            // Under blanks, "start sector" and "request size" fall apart, and a sentence can pass for a header.
            boolean weakBlanks = separator == Fields.BLANKS && best != null;
            if (candidate.score() >= 2 && !weakBlanks && (best == null || candidate.score() > best.score())) {
                best = candidate;
            }
        }
        if (best != null && (header == null || !header.isComplete() || (best.isComplete() && !line.isComment(false)))) {
            header = best;
        } else if (header != null && !line.isComment(false)) {
            header.addUnits(Fields.of(line, header.separator));
        }
    }

    private TableParser table(Layout layout, char separator, @Nullable Header named, int index) {
        return new TableParser(layout, separator, named, rows(index, separator), options, notes);
    }

    private List<Fields> rows(int index, char separator) {
        return head.subList(index, head.size()).stream()
                .filter(line -> !line.isComment(separator == ';'))
                .map(line -> Fields.of(line, separator))
                .toList();
    }

    private IOException unrecognised(Line line) {
        if (options.format != null && options.format != TraceFormat.CSV) {
            return line.error(Line.quote(line.text()) + " does not start a trace in the format " + options.format
                    + "; leave out --format to have the format recognised");
        }
        return line.error(Line.quote(line.text()) + " is neither a request in a known format (SPC, MSR, DiskSim,"
                + " blkparse, fio iolog) nor a known header; for other tables, number the columns, as in"
                + " --columns time=1,operation=2,offset=3,size=4");
    }
}
