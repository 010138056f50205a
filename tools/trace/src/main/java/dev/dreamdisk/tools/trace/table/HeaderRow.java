package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.text.WrongKindException;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A row of column names, and what it says about columns and units. */
final class HeaderRow {
    private static final Map<ColumnRole, Set<String>> USUAL_NAMES = Map.of(
            ColumnRole.TIME,
            words("time timestamp ts t arrival arrivaltime starttime inittime issuetime submittime datetime reltime"),
            ColumnRole.OPERATION,
            words("operation op opcode optype type rw rwbs readwrite direction dir ddir action command cmd iswrite"
                    + " isread"),
            ColumnRole.OFFSET,
            words("offset off address addr lba slba lbn lsn sector block blkno blocknumber sectornumber start"
                    + " startsector startblock startlba startaddress startoffset minoffset position pos"),
            ColumnRole.SIZE,
            words("size length len bytes nbytes numbytes sectors nsectors nrsector nrsectors numsectors sectorcount"
                    + " blocks nblocks nblks blockcount blocksize bs bcount transfersize"),
            ColumnRole.DEVICE,
            words("device dev deviceid devicenumber devno disk diskid disknumber disknum asu lun volume volumeid"
                    + " drive"),
            ColumnRole.HOST,
            words("host hostname"),
            ColumnRole.FUA,
            words("fua isfua"));
    private static final int MAX_COLUMNS = 1024;
    private static final Set<String> FILLERS = words("in io req request");

    final TraceLine line;
    final char separator;
    final List<String> names;
    final Map<ColumnRole, Long> units = new EnumMap<>(ColumnRole.class);

    /** The fields that could hold each column. More than one is an ambiguity. */
    private final Map<ColumnRole, List<Integer>> candidates = new EnumMap<>(ColumnRole.class);

    HeaderRow(TraceLine line, char separator, TraceOptions options) {
        this.line = line;
        this.separator = separator;
        names = namesIn(line, separator);
        for (ColumnRole column : ColumnRole.values()) {
            if (column == ColumnRole.TIME && options.hasNoClock) {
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

    /** The line's cells, without any comment mark before the first. */
    static List<String> namesIn(TraceLine line, char separator) {
        TraceLine unmarked = line.copy();
        while (unmarked.start < unmarked.end && "#%/".indexOf(unmarked.bytes[unmarked.start]) >= 0) {
            unmarked.start++;
        }
        LineFields names = LineFields.of(unmarked, separator);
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

    private boolean isUsual(ColumnRole column, int field) {
        Set<String> usual = USUAL_NAMES.getOrDefault(column, Set.of());
        List<String> words = new ArrayList<>(wordsOf(names.get(field)));
        words.removeAll(FILLERS);
        if (usual.contains(String.join("", words))) {
            return true;
        }
        words.removeIf(word -> Units.parse(column, word) != Units.NONE);
        return usual.contains(String.join("", words));
    }

    private static long unitIn(ColumnRole column, List<String> words) {
        // In "100 ns" and "4 KiB" a count stands before the unit.
        for (int i = 0; i < words.size(); i++) {
            long counted = i + 1 < words.size() ? Units.parse(column, words.get(i) + words.get(i + 1)) : Units.NONE;
            long unit = counted != Units.NONE ? counted : Units.parse(column, words.get(i));
            if (unit != Units.NONE && !(counted == Units.NONE && NumberReader.isNumber(words.get(i)))) {
                return unit;
            }
        }
        String joined = String.join("", words);
        if (column == ColumnRole.TIME) {
            return Units.NONE;
        }
        return joined.contains("sector") ? Units.SECTOR : joined.contains("bytes") ? 1 : Units.NONE;
    }

    private void putUnit(ColumnRole column, long unit) {
        if (unit != Units.NONE) {
            units.put(column, unit);
        }
    }

    /** Takes the units from a row below the names. */
    void addUnits(LineFields row) {
        candidates.forEach((column, fields) -> putUnit(column, unitIn(column, wordsOf(row.text(fields.get(0))))));
    }

    /** The unit in a field's name, or {@link Units#NONE}. */
    long unitOf(ColumnRole column, int field) {
        return unitIn(column, wordsOf(names.get(field)));
    }

    /** Makes this field the only candidate for the column. */
    void choose(ColumnRole column, int field) {
        if (field != fieldOf(column)) {
            units.remove(column);
            putUnit(column, unitOf(column, field));
        }
        candidates.put(column, List.of(field));
    }

    /** The fields that could hold the column. */
    List<Integer> fieldsOf(ColumnRole column) {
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
        return line.isComment(false) && !isComplete() && separator == LineFields.BLANKS && score() < 3;
    }

    /** How many roles, such as the time and the size, the header has a column for. */
    int score() {
        return candidates.size();
    }

    boolean isComplete() {
        return candidates.keySet().containsAll(Set.of(ColumnRole.OPERATION, ColumnRole.OFFSET, ColumnRole.SIZE));
    }

    boolean agreesWith(TableLayout layout) {
        return candidates.entrySet().stream()
                .allMatch(entry -> entry.getValue().contains(layout.field(entry.getKey())));
    }

    /** The column's name in lower case and without blanks, or nothing. */
    String nameOf(ColumnRole column) {
        List<Integer> fields = candidates.get(column);
        return fields == null ? "" : nameOf(fields.get(0));
    }

    String nameOf(int field) {
        return String.join("", wordsOf(names.get(field)));
    }

    /** The first field that could hold the column. */
    int fieldOf(ColumnRole column) {
        return candidates.getOrDefault(column, List.of(TableLayout.ABSENT)).get(0);
    }

    /** The layout that takes the first candidate for each column. */
    TableLayout likelyLayout() {
        Map<ColumnRole, Integer> fields = new EnumMap<>(ColumnRole.class);
        candidates.forEach((column, found) -> fields.put(column, found.get(0)));
        return TableLayout.csv(names.size(), fields);
    }

    TableLayout layout(TraceOptions options) throws IOException {
        Map<ColumnRole, Integer> fields = new EnumMap<>(ColumnRole.class);
        for (ColumnRole column : ColumnRole.values()) {
            List<Integer> found = candidates.getOrDefault(column, List.of());
            String given = options.columns.get(column);
            String fix = "; name it with --columns " + column + "=NAME or NUMBER";
            if (found.size() > 1) {
                throw refusal("both " + TraceLine.quote(names.get(found.get(0))) + " and "
                        + TraceLine.quote(names.get(found.get(1))) + " could be the " + column + fix);
            }
            if (!found.isEmpty()) {
                fields.put(column, found.get(0));
            } else if (given != null) {
                throw refusal("the header " + TraceLine.quote(line.text()) + " has no column " + TraceLine.quote(given)
                        + fix);
            } else if (column == ColumnRole.OPERATION || column == ColumnRole.OFFSET || column == ColumnRole.SIZE) {
                throw refusal("the header " + TraceLine.quote(line.text()) + " has no column for the " + column + fix);
            }
        }
        TableLayout layout = TableLayout.csv(names.size(), fields);
        return switch (nameOf(ColumnRole.OPERATION)) {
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
