package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * blkparse's text: {@code MAJOR,MINOR CPU SEQUENCE TIME PID EVENT RWBS SECTOR + SECTORS [COMMAND]}, and then its
 * summaries.
 */
final class BlkparseParser extends KernelTextParser {
    private static final Pattern EVENT_LINE =
            Pattern.compile("\\s*\\d+,\\d+\\s+\\d+\\s+\\d+\\s+-?\\d+[.,]\\d+\\s+\\d+\\s+[A-Za-z]{1,2}\\s.*");
    private static final Pattern SUMMARY_LINE =
            Pattern.compile("(?i)\\s*((CPU ?\\d+ \\(|Total \\(|Reads? |PC |IO unplugs"
                    + "|(Allocation|Dispatch|Completion) wait|Throughput |Events |Skips:|Input file |Trace started|Per process).*"
                    + "|.{0,32}\\(\\d+(, \\.\\.\\.)?\\)\\s*)");
    private static final int TIME = 3;
    private static final int EVENT = 5;

    private final ReadNotes.LineCounter summary;
    private final LostEventReports losses;

    BlkparseParser(ReadContext context) {
        super(TraceFormat.BLKPARSE, context);
        summary = notes.tally("left out as blkparse's summary");
        losses = new LostEventReports(notes);
    }

    static boolean recognises(TraceLine line) {
        return EVENT_LINE.matcher(line.text()).matches();
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        fields.split(line, Integer.MAX_VALUE);
        int device = fields.count() > EVENT + 1 && fields.length(EVENT) <= 2 ? deviceIn(0) : WordCache.UNKNOWN;
        if (device != WordCache.UNKNOWN) {
            return readLettered(TIME, device, EVENT, request);
        }
        if (!SUMMARY_LINE.matcher(line.text()).matches()) {
            throw malformed();
        }
        if (!losses.areReportedBy(line)) {
            summary.add(line);
        }
        return false;
    }

    @Override
    IOException malformed() {
        return fields.line()
                .damaged("expected DEVICE CPU SEQUENCE TIME PID EVENT RWBS SECTOR + SECTORS, as blkparse prints without"
                        + " -f; mend or remove the line");
    }
}
