package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.DamagedLineException;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A file of text. A line is a request, or is blank, or is accounted for in the notes, or ends the reading with an error
 * that names it.
 */
final class TextSource implements RequestSource {
    private static final int HEAD_LINES = 1000;
    private static final int HEAD_BYTES = 1 << 18;

    private final LineReader lines;
    private final TraceLine current;
    private final List<TraceLine> head = new ArrayList<>();
    private final Set<String> preamble = new HashSet<>();
    private final LineParser parser;
    private final LostEventReports losses;
    private final DamagedLines damage;
    private final ReadNotes.LineCounter comments;
    private final ReadNotes.LineCounter titles;
    private TraceLine place;
    private int headIndex;

    /** Reads the first lines, to recognise the format. */
    TextSource(LineReader lines, boolean named, ReadContext context) throws IOException {
        this.lines = lines;
        current = new TraceLine(lines.name());
        place = current;
        damage = context.damage;
        losses = new LostEventReports(context.notes());
        comments = context.notes().tally("left out as a comment");
        titles = context.notes().tally("taken as a title or header");
        readHead();
        FormatDetector.DetectedFormat found = FormatDetector.detect(head, named, context);
        parser = found.parser();
        for (; headIndex < found.firstIndex(); headIndex++) {
            TraceLine line = head.get(headIndex);
            if (line.contains('\0')) {
                damage.skipOrRefuse(line.zeroed(), line);
            } else if (!losses.areReportedBy(line)) {
                (line.isComment(false) ? comments : titles).add(line);
            }
            preamble.add(gist(line));
        }
    }

    private void readHead() throws IOException {
        int bytes = 0;
        while (head.size() < HEAD_LINES && bytes < HEAD_BYTES && readLine()) {
            head.add(current.copy());
            bytes += current.end - current.start;
        }
        if (head.isEmpty()) {
            throw new EmptyTraceException(lines.name() + " is empty", false);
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

    @Override
    public boolean next(TraceRequest request) throws IOException {
        while (headIndex < head.size() || readLine()) {
            place = headIndex < head.size() ? head.get(headIndex++) : current;
            if (!parser.isComment(place)) {
                if (parse(place, request)) {
                    return true;
                }
            } else if (!losses.areReportedBy(place)) {
                comments.add(place);
            }
        }
        parser.requireClock(lines.name());
        return false;
    }

    private boolean parse(TraceLine line, TraceRequest request) throws IOException {
        request.clear();
        try {
            return parser.parse(line, request);
        } catch (IOException malformed) {
            // Files that were joined with cat repeat their header.
            if (preamble.contains(gist(line))) {
                titles.add(line);
            } else if (!losses.areReportedBy(line)) {
                if (!(malformed instanceof DamagedLineException fault)) {
                    throw malformed;
                }
                damage.skipOrRefuse(fault, line);
            }
            return false;
        }
    }

    private static String gist(TraceLine line) {
        return line.text().replaceAll("[\\s\"]", "").toLowerCase(Locale.ROOT);
    }

    @Override
    public FormatParser parser() {
        return parser;
    }

    @Override
    public TraceLine place() {
        return place;
    }
}
