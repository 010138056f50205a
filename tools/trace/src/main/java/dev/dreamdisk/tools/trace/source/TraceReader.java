package dev.dreamdisk.tools.trace.source;

import dev.dreamdisk.tools.text.Unpacker;
import dev.dreamdisk.tools.text.WrongKindException;
import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.format.EmptyTraceException;
import dev.dreamdisk.tools.trace.format.ReadContext;
import dev.dreamdisk.tools.trace.format.RequestStream;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReadAheadInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files of one trace, in any {@link TraceFormat} and however they are packed, as runs of requests that
 * each have one clock.
 */
public final class TraceReader {
    private static final int MAX_NAMES_SHOWN = 8;
    private static final int READ_AHEAD_BYTES = 256 << 10;

    /** Daemons, as one may still wait for a pipe when its trace is refused. */
    private static final ExecutorService READERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "trace-reader");
        thread.setDaemon(true);
        return thread;
    });

    /** The names of files that come along with published traces. A README may quote rows; the device sizes are Alibaba's. */
    private static final Pattern COMPANION = Pattern.compile(
            "(?i).*/((readme|licen[cs]e|copying|disclaimer|md5|(md5|sha\\d*|check)sums?)([._-][^/]*)?|device_size\\.csv"
                    + "|[^/]*\\.(md|pdf|html?|py|sh|xlsx|docx|pptx|od[stp])|\\.[^/]+)");

    /** Receives the requests as they are read. */
    public interface RequestSink {
        /** The times of the requests that follow count from this timestamp. They may be out of order, and before it. */
        void startRun(BigInteger originNanos) throws IOException;

        void add(TraceRequest request) throws IOException;

        /** Forgets the last {@code count} runs, which were a copy of another file's. */
        void dropRuns(int count);
    }

    private final ReadContext context;
    private final @Nullable String device;
    private final RequestSink sink;
    private final long[] ofOtherDevices = new long[BlockEvent.values().length];
    private final List<String> leftOut = new ArrayList<>();
    private final DuplicateFiles copies = new DuplicateFiles();
    private final List<String> copiesLeftOut = new ArrayList<>();
    private final List<String> copiesKept = new ArrayList<>();
    private final UnknownFiles unknownFiles = new UnknownFiles();

    /** For each device, the first file that is a table with times that count from 0. */
    private final Map<Integer, String> tablesFromZero = new HashMap<>();

    private final BitSet devicesOfFile = new BitSet();
    private int runs;
    private long requestsRead;

    private @Nullable IOException firstReasonToLeaveOut;
    private @Nullable RequestStream first;
    private String firstName = "";
    private boolean startsBlank = true;
    private int files;
    private int filesSeen;

    /** With {@code device}, the requests of all others are left out. */
    public TraceReader(TraceOptions options, @Nullable String device, RequestSink sink) {
        context = new ReadContext(options);
        this.device = device;
        this.sink = sink;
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
                try (InputStream ahead = readAhead(content)) {
                    readPlain(CloseShieldInputStream.wrap(ahead), inner, named && !inArchive);
                    // The other thread must have left the content before the unpacker goes on with it.
                    ahead.transferTo(OutputStream.nullOutputStream());
                }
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

    /** Has another core read, hash and unpack while this one parses. */
    private static InputStream readAhead(InputStream content) throws IOException {
        return new BufferedInputStream(ReadAheadInputStream.builder()
                .setInputStream(CloseShieldInputStream.wrap(content))
                .setBufferSize(READ_AHEAD_BYTES)
                .setExecutorService(READERS)
                .get());
    }

    private void readPlain(InputStream in, String name, boolean named) throws IOException {
        filesSeen++;

        String head = Unpacker.peek(in);
        RequestStream file;
        try {
            file = new RequestStream(in, head, name, named, context);
        } catch (EmptyTraceException | WrongKindException noTrace) {
            if (named && noTrace instanceof WrongKindException) {
                throw noTrace;
            }
            unknownFiles.addUnknown(name, named, noTrace);
            firstReasonToLeaveOut = firstReasonToLeaveOut == null ? noTrace : firstReasonToLeaveOut;
            leftOut.add(name);
            return;
        }
        unknownFiles.addSound(name);
        int runsBefore = runs;
        long[] othersBefore = ofOtherDevices.clone();
        if (copy(file) == 0) {
            return;
        }
        String original = copies.endFile(name, file.format());
        if (original != null && (!named || DuplicateFiles.areNamedAlike(name, original))) {
            sink.dropRuns(runs - runsBefore);
            System.arraycopy(othersBefore, 0, ofOtherDevices, 0, othersBefore.length);
            copiesLeftOut.add(name + " (as " + original + ")");
            return;
        }
        checkMatchesFirst(file, name);
        if (original != null) {
            copiesKept.add(name + " (as " + original + ")");
        } else {
            refuseSecondPieceFromZero(file, name);
        }
        startsBlank &= file.startsBlank();
        files++;
    }

    /** Two tables of one device that both count from 0 may have run in turn, or side by side. */
    private void refuseSecondPieceFromZero(RequestStream file, String name) throws IOException {
        if (context.options().order != null || !file.hasSettableClock() || !file.countsFromZero()) {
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

    /** Returns how many requests the file has, of any device. */
    @SuppressWarnings("EnumOrdinal")
    private long copy(RequestStream file) throws IOException {
        List<String> names = context.deviceNames();
        long count = 0;
        int run = 0;
        devicesOfFile.clear();
        for (TraceRequest request = new TraceRequest(); file.next(request); ) {
            count++;
            copies.add(request, file.originNanos());
            if (device != null && !names.get(request.device).equalsIgnoreCase(device)) {
                ofOtherDevices[request.event.ordinal()]++;
                continue;
            }
            if (run != file.run()) {
                run = file.run();
                runs++;
                sink.startRun(file.originNanos());
            }
            devicesOfFile.set(request.device);
            context.events().keep(request);
            sink.add(request);
        }
        requestsRead += count;

        return count;
    }

    private void checkMatchesFirst(RequestStream file, String name) throws IOException {
        if (first == null) {
            first = file;
            firstName = name;
        } else if (file.format() != first.format()) {
            throw new IOException(firstName + " is in the format " + first.format() + " and " + name + " in "
                    + file.format() + "; the files of one trace must be alike, so name those of one format");
        } else if (file.units().hasTimes() != first.units().hasTimes()) {
            throw new IOException("only one of " + firstName + " and " + name
                    + " has times; the files of one trace must be alike, so replay them apart");
        } else if (!file.units().equals(first.units())) {
            throw new IOException(firstName + " seems to have " + first.units() + ", and " + name + " " + file.units()
                    + "; say with --units what all of them have");
        }
    }

    /** Whether {@link #counts} has anything to remove from what the sink was given. */
    public boolean needsWeeding() {
        return context.events().needsWeeding();
    }

    /** Whether a request that the sink was given is one of the trace's. To be asked of all, in order of time. */
    public boolean counts(TraceRequest request) {
        return context.events().counts(request);
    }

    /** To be called last, with how many requests remain. It refuses a trace that has none. */
    @SuppressWarnings("EnumOrdinal")
    public TraceDescription finish(String name, long requests) throws IOException {
        List<String> names = List.copyOf(context.deviceNames());
        if (!context.options().skipsDamaged) {
            unknownFiles.refuseDamagedPieces();
        }
        context.requireLittleDamage(requestsRead);
        if (first == null && firstReasonToLeaveOut != null) {
            throw firstReasonToLeaveOut;
        }
        if (device != null && first != null && names.stream().noneMatch(device::equalsIgnoreCase)) {
            throw new IllegalArgumentException(name + " has no device '" + device + "'; it has "
                    + names.stream().limit(30).collect(Collectors.joining(" ")));
        }
        BlockEvent event = context.options().event;
        if (first == null || requests == 0) {
            throw new IOException(name + " holds no requests" + (device == null ? "" : " of device " + device)
                    + (event == null
                            ? "; check that it is the right file"
                            : " as " + event.letter + " events; leave out --event"));
        }
        ReadNotes notes = context.notes();
        context.events().addNotes(notes, names, device != null);
        long others = ofOtherDevices[context.events().chosen().ordinal()];
        if (others > 0) {
            notes.add(ReadNotes.count(others, "request") + " of other devices left out");
        }
        noteFiles(leftOut, "left out as empty or no known trace");
        noteFiles(copiesLeftOut, "left out for holding the same requests as another");
        noteFiles(copiesKept, "replayed in spite of holding the same requests as another");

        return new TraceDescription(
                first.format(),
                first.units(),
                first.columns(),
                files,
                names,
                files == 1 ? first.driveBytes() : 0,
                startsBlank,
                files == 1 ? first.layout() : List.of(),
                clockOf(first),
                notes.list(filesSeen > 1));
    }

    private TraceDescription.ClockTrust clockOf(RequestStream file) {
        if (files > 1 || device != null || !file.hasSettableClock()) {
            return TraceDescription.ClockTrust.TRUSTED;
        }
        return file.hasLeapt() ? TraceDescription.ClockTrust.SET : TraceDescription.ClockTrust.SETTABLE;
    }

    private void noteFiles(List<String> names, String fate) {
        if (!names.isEmpty()) {
            context.notes()
                    .add(ReadNotes.count(names.size(), "file") + " " + fate + ": "
                            + names.stream().limit(MAX_NAMES_SHOWN).collect(Collectors.joining(", ")));
        }
    }
}
