package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.text.Unpacker;
import dev.dreamdisk.tools.text.WrongKindException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files of one trace, in any {@link TraceFormat} and however they are packed, as runs of requests that
 * each have one clock. One thread owns it.
 */
public final class TraceReader {
    /** A longer read or write is a wrong unit. A trim may be as long as it likes. */
    public static final long MAX_TRANSFER_BYTES = 1L << 30;

    private static final int MAX_NAMES_SHOWN = 8;

    /** What comes along with published traces. A README may quote rows. */
    private static final Pattern COMPANION = Pattern.compile(
            "(?i).*/((readme|license|disclaimer|md5|sha\\d*sums?)([._-][^/]*)?|[^/]*\\.(md|pdf|html?|py|sh|xlsx|docx|pptx|od[stp])|\\.[^/]+)");

    /** Takes what is read. */
    public interface Sink {
        /** The times of the requests that follow count from this timestamp. They may be out of order, and before it. */
        void startRun(BigInteger originNanos) throws IOException;

        void add(Request request) throws IOException;

        /** Forgets the last so many runs. */
        void dropRuns(int count);
    }

    private final Context context;
    private final @Nullable String device;
    private final Sink sink;
    private final Notes.Tally empty;
    private final long[] ofOtherDevices = new long[Event.values().length];
    private final List<String> leftOut = new ArrayList<>();
    private final Copies copies = new Copies();
    private final List<String> copiesLeftOut = new ArrayList<>();
    private final List<String> copiesKept = new ArrayList<>();
    private final UnknownFiles unknownFiles = new UnknownFiles();

    /** By device, a table whose times count from 0. */
    private final Map<Integer, String> tablesFromZero = new HashMap<>();

    private final BitSet devicesOfFile = new BitSet();
    private int runs;
    private long requestsRead;

    private @Nullable IOException firstReasonToLeaveOut;
    private @Nullable Parser first;
    private String firstName = "";
    private int files;
    private int filesSeen;

    /** With {@code device}, the requests of all others are left out. */
    public TraceReader(TraceOptions options, @Nullable String device, Sink sink) {
        context = new Context(options);
        this.device = device;
        this.sink = sink;
        empty = context.notes().tally("left out as a request for 0 bytes");
    }

    /**
     * Reads a file, or all that are packed in it. The caller closes {@code in}.
     *
     * @param named whether the user named it, so that it has to be a trace
     */
    public void read(InputStream in, String name, boolean named) throws IOException {
        Unpacker.Visitor visitor = new Unpacker.Visitor() {
            @Override
            public void visit(InputStream content, String inner, boolean inArchive) throws IOException {
                readPlain(content, inner, named && !inArchive);
            }

            @Override
            public boolean opens(String inner) {
                boolean companion = COMPANION.matcher(inner).matches();
                if (companion) {
                    filesSeen++;
                    leftOut.add(inner);
                }
                return !companion;
            }
        };
        if (named || visitor.opens(name)) {
            Unpacker.forEachFile(in, name, visitor);
        }
    }

    private void readPlain(InputStream in, String name, boolean named) throws IOException {
        filesSeen++;

        String head = Unpacker.peek(in);
        Source source;
        try {
            source = open(in, head, name, named);
        } catch (EmptyTraceException | WrongKindException noTrace) {
            if (noTrace instanceof WrongKindException) {
                if (named) {
                    throw noTrace;
                }
                unknownFiles.addUnknown(name, head, noTrace);
            }
            firstReasonToLeaveOut = firstReasonToLeaveOut == null ? noTrace : firstReasonToLeaveOut;
            leftOut.add(name);
            return;
        }
        unknownFiles.addSound(name);
        context.options().checkAppliesTo(source.parser());
        int runsBefore = runs;
        long[] othersBefore = ofOtherDevices.clone();
        if (copy(source) == 0) {
            return;
        }
        String original = copies.endFile(name, source.parser().format);
        if (original != null && (!named || Copies.areNamedAlike(name, original))) {
            sink.dropRuns(runs - runsBefore);
            System.arraycopy(othersBefore, 0, ofOtherDevices, 0, othersBefore.length);
            copiesLeftOut.add(name + " (as " + original + ")");
            return;
        }
        checkMatchesFirst(source.parser(), name);
        if (original != null) {
            copiesKept.add(name + " (as " + original + ")");
        } else {
            refuseSecondPieceFromZero(source.parser(), name);
        }
        files++;
    }

    /** Two tables of one device that both count from 0 may have run in turn, or side by side. */
    private void refuseSecondPieceFromZero(Parser parser, String name) throws IOException {
        if (context.options().order != null || !parser.hasSettableClock() || !parser.clock.countsFromZero()) {
            return;
        }
        for (int used : devicesOfFile.stream().toArray()) {
            String earlier = tablesFromZero.putIfAbsent(used, name);
            if (earlier != null) {
                throw new IOException(earlier + " and " + name + " both count their times from 0; add --order given if"
                        + " they ran in turn, or --order time if they ran side by side");
            }
        }
    }

    private Source open(InputStream in, String head, String name, boolean named) throws IOException {
        if (head.startsWith("\u0017\bDtracing") || head.startsWith("PERFILE2")) {
            throw new WrongKindException(name + " is a tracer's own file; pipe in the text of '"
                    + (head.startsWith("PERF") ? "perf script" : "trace-cmd report") + " -i FILE'");
        }
        VscsiSource.Version vscsi = VscsiSource.versionOf(head);
        Source binary = BlktraceSource.recognises(head)
                ? new BlktraceSource(in, head, name, context)
                : vscsi != null ? new VscsiSource(in, vscsi, name, context) : null;
        if (binary == null) {
            return new TextSource(LineReader.of(in, name), named, context);
        }
        if (!context.options().allows(binary.parser().format)) {
            throw new WrongKindException(
                    name + " is binary " + binary.parser().format + " output; leave out --format and --columns");
        }
        return binary;
    }

    /** Returns how many requests the file has, of any device. */
    @SuppressWarnings("EnumOrdinal")
    private long copy(Source source) throws IOException {
        Parser parser = source.parser();
        List<String> names = context.devices().names();
        long count = 0;
        int run = 0;
        devicesOfFile.clear();
        for (Request request = new Request(); source.next(request); ) {
            if (!isUsable(request, source.place())) {
                continue;
            }
            count++;
            copies.add(request, parser.clock.originNanos());
            if (device != null && !names.get(request.device).equalsIgnoreCase(device)) {
                ofOtherDevices[request.event.ordinal()]++;
                continue;
            }
            if (run != parser.clock.run()) {
                run = parser.clock.run();
                runs++;
                sink.startRun(parser.clock.originNanos());
            }
            devicesOfFile.set(request.device);
            context.events().keep(request);
            sink.add(request);
        }
        parser.clock.checkUnit(source.place().file, parser.units.timeNanos());
        parser.clock.checkOrder(source.place().file);
        parser.finish();
        requestsRead += count;

        return count;
    }

    private boolean isUsable(Request request, Line place) throws IOException {
        if (request.operation == Operation.FLUSH) {
            request.offsetBytes = 0;
            request.lengthBytes = 0;
            return true;
        }
        if (request.lengthBytes == 0) {
            empty.add(place);
            return false;
        }
        if (request.lengthBytes > MAX_TRANSFER_BYTES && request.operation != Operation.TRIM) {
            context.damage()
                    .skipOrRefuse(
                            place.damaged("the size, " + request.lengthBytes
                                    + " bytes, is past the limit of 1 GiB; mend the line, or check --units"),
                            place);
            return false;
        }
        return true;
    }

    private void checkMatchesFirst(Parser parser, String name) throws IOException {
        if (first == null) {
            first = parser;
            firstName = name;
        } else if (parser.format != first.format) {
            throw new IOException(firstName + " is in the format " + first.format + " and " + name + " in "
                    + parser.format + "; the files of one trace must be alike, so name those of one format");
        } else if (!parser.units.equals(first.units)) {
            throw new IOException(firstName + " seems to have " + first.units + ", and " + name + " " + parser.units
                    + "; say with --units what all of them have");
        }
    }

    /** Whether {@link #counts} has anything to remove from what the sink was given. */
    public boolean needsWeeding() {
        return context.events().needsWeeding();
    }

    /** Whether a request that the sink was given is one of the trace's. To be asked of all, in order of time. */
    public boolean counts(Request request) {
        return context.events().counts(request);
    }

    /** To be called last, with how many requests remain. It refuses a trace that has none. */
    @SuppressWarnings("EnumOrdinal")
    public Understanding finish(String name, long requests) throws IOException {
        List<String> names = List.copyOf(context.devices().names());
        unknownFiles.refuseDamagedPieces();
        context.damage().checkIsRare(requestsRead);
        if (first == null && firstReasonToLeaveOut != null) {
            throw firstReasonToLeaveOut;
        }
        if (device != null && first != null && names.stream().noneMatch(device::equalsIgnoreCase)) {
            throw new IllegalArgumentException(name + " has no device '" + device + "'; it has "
                    + names.stream().limit(30).collect(Collectors.joining(" ")));
        }
        Event event = context.options().event;
        if (first == null || requests == 0) {
            throw new IOException(name + " holds no requests" + (device == null ? "" : " of device " + device)
                    + (event == null
                            ? "; check that it is the right file"
                            : " as " + event.letter + " events; leave out --event"));
        }
        Notes notes = context.notes();
        context.events().addNotes(notes, names, device != null);
        long others = ofOtherDevices[context.events().chosen().ordinal()];
        if (others > 0) {
            notes.add(Notes.count(others, "request") + " of other devices left out");
        }
        noteFiles(leftOut, "left out as empty or no known trace");
        noteFiles(copiesLeftOut, "left out for holding the same requests as another");
        noteFiles(copiesKept, "replayed in spite of holding the same requests as another");

        return new Understanding(
                first.format,
                first.units,
                first.columns(),
                files,
                names,
                files == 1 ? first.driveBytes() : 0,
                clockOf(first),
                notes.list(filesSeen > 1));
    }

    private Understanding.Clock clockOf(Parser parser) {
        if (files > 1 || device != null || !parser.hasSettableClock() || parser.clock.startedAtDate()) {
            return Understanding.Clock.TRUSTED;
        }
        return parser.clock.hasLeapt() ? Understanding.Clock.SET : Understanding.Clock.SETTABLE;
    }

    private void noteFiles(List<String> names, String fate) {
        if (!names.isEmpty()) {
            context.notes()
                    .add(Notes.count(names.size(), "file") + " " + fate + ": "
                            + names.stream().limit(MAX_NAMES_SHOWN).collect(Collectors.joining(", ")));
        }
    }
}
