package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.LineReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Streams the requests of a trace in any {@link TraceFormat}. A line is a request, or is blank, or is accounted for in
 * {@link #notes}, or ends the reading with an error that names it. One thread owns it.
 */
public final class TraceReader {
    /** A longer read or write is a wrong unit. A trim may be as long as it likes. */
    public static final long MAX_TRANSFER_BYTES = 1L << 30;

    private static final int HEAD_LINES = 1000;
    private static final int HEAD_BYTES = 1 << 18;

    private final LineReader lines;
    private final Line current;
    private final List<Line> head = new ArrayList<>();
    private final Set<String> preamble = new HashSet<>();
    private final Notes notes = new Notes();
    private final LineParser parser;
    private final boolean semicolonSeparates;
    private final Notes.Tally comments;
    private final Notes.Tally titles;
    private final Notes.Tally empty;
    private int headIndex;
    private boolean finished;

    /** Reads the first lines, to recognise the format. The caller closes {@code lines}. */
    public TraceReader(LineReader lines, TraceOptions options) throws IOException {
        this.lines = lines;
        current = new Line(lines.name());
        comments = notes.tally("left out as a comment");
        titles = notes.tally("taken as a title or header");
        empty = notes.tally("left out as a request for 0 bytes");
        readHead();
        FormatDetector.Found found = new FormatDetector(head, options, notes).detect();
        parser = found.parser();
        options.checkAppliesTo(parser.format());
        semicolonSeparates = parser.semicolonSeparates();
        for (; headIndex < found.firstIndex(); headIndex++) {
            Line line = head.get(headIndex);
            if (!RecordParser.recognises(line)) {
                (line.isComment(false) ? comments : titles).add(line);
            }
            preamble.add(line.text());
        }
    }

    private void readHead() throws IOException {
        int bytes = 0;
        while (head.size() < HEAD_LINES && bytes < HEAD_BYTES && readLine()) {
            head.add(current.copy());
            bytes += current.end - current.start;
        }
        if (head.isEmpty()) {
            throw new IOException(lines.name() + " is empty; check that it is the right file");
        }
    }

    private boolean readLine() throws IOException {
        while (lines.next()) {
            current.view(lines);
            if (!current.isBlank()) {
                return true;
            }
        }
        return false;
    }

    /** Fills {@code request} with the next one. Returns false after the last. */
    public boolean next(Request request) throws IOException {
        while (headIndex < head.size() || readLine()) {
            Line line = headIndex < head.size() ? head.get(headIndex++) : current;
            if (line.isComment(semicolonSeparates)) {
                comments.add(line);
            } else if (parse(line, request) && isUsable(line, request)) {
                return true;
            }
        }
        if (!finished) {
            finished = true;
            parser.finish();
        }
        return false;
    }

    private boolean parse(Line line, Request request) throws IOException {
        request.storedCount = 0;
        request.fua = false;
        request.flushFirst = false;
        try {
            return parser.parse(line, request);
        } catch (IOException malformed) {
            // Files that were joined with cat repeat their header.
            if (!preamble.contains(line.text())) {
                throw malformed;
            }
            titles.add(line);
            return false;
        }
    }

    private boolean isUsable(Line line, Request request) throws IOException {
        if (request.operation == Operation.FLUSH) {
            request.offsetBytes = 0;
            request.lengthBytes = 0;
            return true;
        }
        if (request.lengthBytes == 0) {
            empty.add(line);
            return false;
        }
        if (request.lengthBytes > MAX_TRANSFER_BYTES && request.operation != Operation.TRIM) {
            throw line.error("the size, " + request.lengthBytes
                    + " bytes, is past the limit of 1 GiB; mend the line, or check --units");
        }
        return true;
    }

    public TraceFormat format() {
        return parser.format();
    }

    /** The size of the drive that was traced, or 0 if the trace does not say. */
    public long driveBytes() {
        return parser.driveBytes();
    }

    /** The names of the devices met so far, by {@link Request#device}. */
    public List<String> devices() {
        return parser.devices.names();
    }

    /** What was assumed, left out or found odd so far, a sentence each. */
    public List<String> notes() {
        return notes.list();
    }
}
