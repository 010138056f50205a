package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.WrongKindException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A row of column names, and what it says about columns and units. One thread owns it. */
final class Header {
    private static final Map<Column, Set<String>> USUAL_NAMES = Map.of(
            Column.TIME,
            words("time timestamp ts t arrival arrivaltime starttime inittime issuetime submittime datetime reltime"),
            Column.OPERATION,
            words("operation op opcode optype type rw rwbs readwrite direction dir ddir action command cmd iswrite"
                    + " isread"),
            Column.OFFSET,
            words("offset off address addr lba slba lbn lsn sector block blkno blocknumber sectornumber start"
                    + " startsector startblock startlba startaddress startoffset minoffset position pos"),
            Column.SIZE,
            words("size length len bytes nbytes numbytes sectors nsectors nrsector nrsectors numsectors sectorcount"
                    + " blocks nblocks nblks blockcount blocksize bs bcount transfersize"),
            Column.DEVICE,
            words("device dev deviceid devicenumber devno disk diskid disknumber disknum asu lun volume volumeid"
                    + " drive"),
            Column.HOST,
            words("host hostname"),
            Column.FUA,
            words("fua isfua"));
    private static final int MAX_COLUMNS = 1024;
    private static final Set<String> FILLERS = words("in io req request");

    final Line line;
    final char separator;
    final List<String> names;
    final Map<Column, Long> units = new EnumMap<>(Column.class);

    /** More than one field for a column is an ambiguity. */
    private final Map<Column, List<Integer>> candidates = new EnumMap<>(Column.class);

    Header(Line line, char separator, TraceOptions options) {
        this.line = line;
        this.separator = separator;
        names = namesIn(line, separator);
        for (Column column : Column.values()) {
            if (column == Column.TIME && options.hasNoClock) {
                continue;
            }
            String given = options.columns.get(column);
            List<Integer> found = new ArrayList<>();
            for (int field = 0; field < names.size(); field++) {
                if (given == null ? !isGiven(field, options) && isUsual(column, field) : isCalled(field, given)) {
                    found.add(field);
                }
            }
            if (!found.isEmpty()) {
                candidates.put(column, found);
                putUnit(column, unitOf(column, found.get(0)));
            }
        }
    }

    /** A header may be marked as a comment. */
    static List<String> namesIn(Line line, char separator) {
        Line unmarked = line.copy();
        while (unmarked.start < unmarked.end && "#%/".indexOf(unmarked.bytes[unmarked.start]) >= 0) {
            unmarked.start++;
        }
        Fields names = Fields.of(unmarked, separator);
        return names.filledCount() > MAX_COLUMNS ? List.of() : names.texts();
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }

    /** "Arrival Time (ms)", "arrivalTimeMs" and "arrival_time_ms" have the same words. */
    private static List<String> wordsOf(String name) {
        String spaced = name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})", " ").toLowerCase(Locale.ROOT);
        return List.of(spaced.replaceAll("[^\\p{L}\\d]+", " ").strip().split(" "));
    }

    private boolean isGiven(int field, TraceOptions options) {
        return options.columns.values().stream().anyMatch(given -> isCalled(field, given));
    }

    private boolean isCalled(int field, String given) {
        return given.equals(String.valueOf(field + 1)) || given.equalsIgnoreCase(names.get(field));
    }

    private boolean isUsual(Column column, int field) {
        Set<String> usual = USUAL_NAMES.getOrDefault(column, Set.of());
        List<String> words = new ArrayList<>(wordsOf(names.get(field)));
        words.removeAll(FILLERS);
        if (usual.contains(String.join("", words))) {
            return true;
        }
        words.removeIf(word -> Units.parse(column, word) != Units.NONE);
        return usual.contains(String.join("", words));
    }

    private static long unitIn(Column column, List<String> words) {
        // In "100 ns" and "4 KiB" a count stands before the unit.
        for (int i = 0; i < words.size(); i++) {
            long counted = i + 1 < words.size() ? Units.parse(column, words.get(i) + words.get(i + 1)) : Units.NONE;
            long unit = counted != Units.NONE ? counted : Units.parse(column, words.get(i));
            if (unit != Units.NONE && !(counted == Units.NONE && Numbers.isNumber(words.get(i)))) {
                return unit;
            }
        }
        String joined = String.join("", words);
        if (column == Column.TIME) {
            return Units.NONE;
        }
        return joined.contains("sector") ? Units.SECTOR : joined.contains("bytes") ? 1 : Units.NONE;
    }

    private void putUnit(Column column, long unit) {
        if (unit != Units.NONE) {
            units.put(column, unit);
        }
    }

    /** Takes the units from a row below the names. */
    void addUnits(Fields row) {
        candidates.forEach((column, fields) -> putUnit(column, unitIn(column, wordsOf(row.text(fields.get(0))))));
    }

    /** The unit in a field's name, or {@link Units#NONE}. */
    long unitOf(Column column, int field) {
        return unitIn(column, wordsOf(names.get(field)));
    }

    /** Makes this field the only candidate for the column. */
    void choose(Column column, int field) {
        if (field != fieldOf(column)) {
            units.remove(column);
            putUnit(column, unitOf(column, field));
        }
        candidates.put(column, List.of(field));
    }

    /** The fields that could hold the column. */
    List<Integer> fieldsOf(Column column) {
        return candidates.getOrDefault(column, List.of());
    }

    /** The fields that are no column's candidates. */
    List<Integer> spareFields() {
        return IntStream.range(0, names.size())
                .boxed()
                .filter(field -> candidates.values().stream().noneMatch(fields -> fields.contains(field)))
                .toList();
    }

    /** Whether it could be a comment whose sentence has a few of a header's words. */
    boolean mayBeProse() {
        return line.isComment(false) && !isComplete() && separator == Fields.BLANKS && score() < 3;
    }

    /** How many columns it names. */
    int score() {
        return candidates.size();
    }

    boolean isComplete() {
        return candidates.keySet().containsAll(Set.of(Column.OPERATION, Column.OFFSET, Column.SIZE));
    }

    boolean agreesWith(Layout layout) {
        return candidates.entrySet().stream()
                .allMatch(entry -> entry.getValue().contains(layout.field(entry.getKey())));
    }

    /** The column's name in lower case and without blanks, or nothing. */
    String nameOf(Column column) {
        List<Integer> fields = candidates.get(column);
        return fields == null ? "" : nameOf(fields.get(0));
    }

    String nameOf(int field) {
        return String.join("", wordsOf(names.get(field)));
    }

    /** The first field that could hold the column. */
    int fieldOf(Column column) {
        return candidates.getOrDefault(column, List.of(Layout.ABSENT)).get(0);
    }

    /** With the first candidate for each column. */
    Layout likelyLayout() {
        Map<Column, Integer> fields = new EnumMap<>(Column.class);
        candidates.forEach((column, found) -> fields.put(column, found.get(0)));
        return Layout.csv(names.size(), fields);
    }

    Layout layout(TraceOptions options) throws IOException {
        Map<Column, Integer> fields = new EnumMap<>(Column.class);
        for (Column column : Column.values()) {
            List<Integer> found = candidates.getOrDefault(column, List.of());
            String given = options.columns.get(column);
            String fix = "; name it with --columns " + column + "=NAME or NUMBER";
            if (found.size() > 1) {
                throw refusal("both " + Line.quote(names.get(found.get(0))) + " and "
                        + Line.quote(names.get(found.get(1))) + " could be the " + column + fix);
            }
            if (!found.isEmpty()) {
                fields.put(column, found.get(0));
            } else if (given != null) {
                throw refusal("the header " + Line.quote(line.text()) + " has no column " + Line.quote(given) + fix);
            } else if (column == Column.OPERATION || column == Column.OFFSET || column == Column.SIZE) {
                throw refusal("the header " + Line.quote(line.text()) + " has no column for the " + column + fix);
            }
        }
        Layout layout = Layout.csv(names.size(), fields);
        return switch (nameOf(Column.OPERATION)) {
            case "iswrite" -> layout.withCodes("1=write true=write t=write 0=read false=read f=read");
            case "isread" -> layout.withCodes("1=read true=read t=read 0=write false=write f=write");
            default -> layout;
        };
    }

    /** Without an operation, an offset and a size, this may be any text or table. */
    private IOException refusal(String cause) {
        return isComplete() ? line.error(cause) : new WrongKindException(line.located(cause));
    }
}
