package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * blkparse's default text: {@code MAJOR,MINOR CPU SEQUENCE TIME PID EVENT RWBS SECTOR + SECTORS [COMMAND]}. A request
 * passes through several events, so only one kind counts. One thread owns it.
 */
final class BlkparseParser extends LineParser {
    private static final Pattern EVENT_LINE =
            Pattern.compile("\\s*\\d+,\\d+\\s+\\d+\\s+\\d+\\s+-?\\d+[.,]\\d+\\s+\\d+\\s+([A-Za-z]{1,2})\\s.*");
    private static final Pattern SUMMARY_LINE = Pattern.compile("(?i)\\s*(CPU\\d+ \\(|Total \\(|Reads? |PC |IO unplugs"
            + "|Throughput |Events |Skips:|Input file |Trace started|Per process).*");
    private static final String EVENTS_BEST_FIRST = "DQIC";
    private static final int MAX_REQUEUED = 1 << 16;
    private static final int TIME = 3;
    private static final int EVENT = 5;
    private static final int RWBS = 6;
    private static final int SECTOR = 7;

    private record Place(int device, long offsetBytes) {}

    private final Fields fields = new Fields(Fields.BLANKS);
    private final char event;
    private final boolean guessed;
    private final long timeUnitNanos;
    private final long offsetUnitBytes;
    private final long sizeUnitBytes;
    private final Set<Place> requeued = new HashSet<>();
    private final BitSet devicesWithRequests = new BitSet();
    private final Notes.Tally otherEvents;
    private final Notes.Tally summary;
    private final Notes.Tally commands;
    private final Notes.Tally repeats;

    BlkparseParser(List<Line> head, TraceOptions options, Notes notes) {
        super(notes);
        guessed = options.event == null;
        event = options.event == null ? bestEvent(head) : options.event;
        timeUnitNanos = options.unit(Column.TIME, Units.SECOND);
        offsetUnitBytes = options.unit(Column.OFFSET, Units.SECTOR);
        sizeUnitBytes = options.unit(Column.SIZE, Units.SECTOR);
        otherEvents = notes.tally("left out, as only " + event + " events count as requests; --event picks others");
        summary = notes.tally("left out as blkparse's summary");
        commands = notes.tally("left out as a device command that moves no sectors");
        repeats = notes.tally("left out as a requeued request that is issued again");
    }

    static boolean recognises(Line line) {
        return EVENT_LINE.matcher(line.text()).matches();
    }

    /** D is what the device was sent. Device-mapper and md devices have none. */
    private static char bestEvent(List<Line> head) {
        int best = EVENTS_BEST_FIRST.length();
        for (Line line : head) {
            Matcher matcher = EVENT_LINE.matcher(line.text());
            if (matcher.matches() && matcher.group(1).length() == 1) {
                int rank = EVENTS_BEST_FIRST.indexOf(
                        Character.toUpperCase(matcher.group(1).charAt(0)));
                best = rank < 0 ? best : Math.min(best, rank);
            }
        }
        return EVENTS_BEST_FIRST.charAt(best % EVENTS_BEST_FIRST.length());
    }

    @Override
    TraceFormat format() {
        return TraceFormat.BLKPARSE;
    }

    @Override
    boolean parse(Line line, Request request) throws IOException {
        fields.split(line, Integer.MAX_VALUE);
        int device = fields.count() > RWBS && fields.length(EVENT) <= 2 ? device(line) : Spellings.UNKNOWN;
        if (device == Spellings.UNKNOWN) {
            if (!SUMMARY_LINE.matcher(line.text()).matches()) {
                throw malformed();
            }
            summary.add(line);
            return false;
        }
        int letter = line.bytes[fields.start(EVENT)] & ~0x20;
        if (letter < 'A' || letter > 'Z') {
            throw malformed();
        }
        if (fields.length(EVENT) != 1 || letter != event) {
            otherEvent(fields.length(EVENT) == 1 ? letter : 0, device);
            return false;
        }
        request.device = device;
        if (!readRequest(request)) {
            commands.add(line);
            return false;
        }
        if (!requeued.isEmpty() && hasSectors() && requeued.remove(new Place(device, request.offsetBytes))) {
            repeats.add(line);
            return false;
        }
        devicesWithRequests.set(device);
        numbers.time(fields, TIME);
        request.timeNanos = clock.moveTo(numbers.timeWhole, numbers.timeBillionths, timeUnitNanos, line);
        return true;
    }

    private void otherEvent(int letter, int device) throws IOException {
        if (letter == 'D' && guessed) {
            throw fields.line()
                    .error("D events start here, after only " + event + " events; choose with --event D or --event "
                            + event);
        }
        if (letter == 'R' && event == 'D' && hasSectors() && requeued.size() < MAX_REQUEUED) {
            requeued.add(new Place(device, numbers.bytes(fields, SECTOR, offsetUnitBytes, "sector")));
        }
        otherEvents.add(fields.line());
    }

    private boolean hasSectors() {
        return fields.count() > SECTOR + 2 && fields.is(SECTOR + 1, "+");
    }

    /** The RWBS field is an optional F (flush first), the operation, and then flags, among them F (FUA). */
    private boolean readRequest(Request request) throws IOException {
        byte[] bytes = fields.line().bytes;
        int at = fields.start(RWBS);
        int end = fields.end(RWBS);
        boolean flush = at < end && (bytes[at] & ~0x20) == 'F';
        at += flush ? 1 : 0;
        int operation = at < end ? bytes[at] & ~0x20 : 'N';
        request.offsetBytes = hasSectors() ? numbers.bytes(fields, SECTOR, offsetUnitBytes, "sector") : 0;
        request.lengthBytes = hasSectors() ? numbers.bytes(fields, SECTOR + 2, sizeUnitBytes, "sector count") : 0;
        if (request.lengthBytes == 0) {
            checkNoSectorsWereMeant();
            request.operation = Operation.FLUSH;
            return flush;
        }
        request.operation = switch (operation) {
            case 'R' -> Operation.READ;
            case 'W' -> Operation.WRITE;
            // The kernel marks write-zeroes with N.
            case 'D', 'N' -> Operation.TRIM;
            default ->
                throw fields.line()
                        .error("the operation " + Line.quote(fields.text(RWBS))
                                + " starts with none of R, W, D, N and F; mend or remove the line");
        };
        request.flushFirst = flush;
        request.fua = at + 1 < end && (bytes[at + 1] & ~0x20) == 'F';
        return true;
    }

    /** Without sectors there is at most one number before a bracket: a sector, or a command's length. */
    private void checkNoSectorsWereMeant() throws IOException {
        if (hasSectors()) {
            return;
        }
        for (int field = SECTOR; field < Math.min(fields.count(), SECTOR + 2); field++) {
            byte first = fields.line().bytes[fields.start(field)];
            if (first == '[' || first == '(') {
                return;
            }
        }
        throw malformed();
    }

    private int device(Line line) throws IOException {
        int known = devices.find(line, fields.start(0), fields.end(0));
        if (known >= 0 || !fields.text(0).matches("\\d+,\\d+")) {
            return known;
        }
        return devices.add(line, fields.start(0), fields.end(0), fields.text(0));
    }

    private IOException malformed() {
        return fields.line()
                .error("expected DEVICE CPU SEQUENCE TIME PID EVENT RWBS SECTOR + SECTORS, as blkparse prints without"
                        + " -f and -s; mend or remove the line");
    }

    @Override
    void finish() {
        List<String> names = devices.names();
        List<String> silent = IntStream.range(0, names.size())
                .filter(device -> !devicesWithRequests.get(device))
                .mapToObj(names::get)
                .limit(8)
                .toList();
        if (!silent.isEmpty()) {
            notes.add("no " + event + " events, and so no requests, for " + String.join(" and ", silent)
                    + "; --event picks others");
        }
    }
}
