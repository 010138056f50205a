package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.text.WrongKindException;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.table.TableDetector;
import dev.dreamdisk.tools.trace.table.TableSample;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises a text trace from its first lines: the first one that a format claims decides. */
final class FormatDetector {
    private static final int MAX_TITLE_LINES = 100;
    private static final String NUMBER_COLUMNS =
            "say where the columns are, counting from 1: --columns time=N,operation=N,offset=N,size=N, and device=N if one names the disk or volume";

    /** The parser, and the index among the first lines at which it takes over. */
    record DetectedFormat(LineParser parser, int firstIndex) {}

    private FormatDetector() {}

    /** {@code head} has the first lines that are not blank. A file that the user {@code named} has to be a trace. */
    static DetectedFormat detect(List<TraceLine> head, boolean named, ReadContext context) throws IOException {
        TableDetector tables = new TableDetector(head, named, context.options());
        int titles = 0;
        TraceLine firstTitle = null;
        for (int index = 0; index < head.size() && titles < MAX_TITLE_LINES; index++) {
            TraceLine line = head.get(index);
            boolean comment = tables.isComment(line);
            LineParser parser = comment && !RecordParser.recognises(line) ? null : parserOf(line, head, context);
            if (parser != null) {
                return new DetectedFormat(parser, index);
            }
            TableSample table = tables.namedBy(index);
            if (table != null) {
                return new DetectedFormat(new TableParser(table, context), index + 1);
            }
            if (!comment) {
                refuseIfUseless(line);
                table = tables.startingAt(index);
                if (table != null) {
                    return new DetectedFormat(new TableParser(table, context), index);
                }
                if (tables.isData(line)) {
                    return unclaimed(index, head, context, tables.undatedFormatAt(index));
                }
                titles++;
                firstTitle = firstTitle == null ? line : firstTitle;
            }
            tables.considerAsHeader(line);
        }
        if (firstTitle == null || tables.hasWholeHeader()) {
            throw new EmptyTraceException(head.get(0).file + " holds no requests", titles <= 1);
        }
        return tracepointsOr(firstTitle, head, context);
    }

    /** The parser for a line of a format that is no table, or null. */
    private static @Nullable LineParser parserOf(TraceLine line, List<TraceLine> head, ReadContext context)
            throws IOException {
        TraceOptions options = context.options();
        if (options.allows(TraceFormat.RECORD) && RecordParser.recognises(line)) {
            return new RecordParser(line, head, context);
        }
        if (options.allows(TraceFormat.FIO) && FioParser.recognises(line)) {
            return new FioParser(context);
        }
        if (options.allows(TraceFormat.BLKPARSE) && BlkparseParser.recognises(line)) {
            return new BlkparseParser(context);
        }
        if (options.allows(TraceFormat.ETW) && EtwParser.recognises(line)) {
            return new EtwParser(head, context);
        }
        if (options.allows(TraceFormat.VALIDATE) && DiskSimValidateParser.recognises(line)) {
            return new DiskSimValidateParser(head, context);
        }
        return tracepointParserOf(line, context);
    }

    private static @Nullable LineParser tracepointParserOf(TraceLine line, ReadContext context) {
        TraceOptions options = context.options();
        TraceFormat tool = options.allows(TraceFormat.FTRACE) || options.allows(TraceFormat.PERF)
                ? TracepointParser.formatOf(line)
                : null;
        return tool == null ? null : new TracepointParser(tool, context);
    }

    /** A row of numbers is never passed over as a title. If it is only damaged, the parser can say how. */
    private static DetectedFormat unclaimed(
            int index, List<TraceLine> head, ReadContext context, @Nullable TraceFormat undated) throws IOException {
        for (TraceLine later : head.subList(index + 1, Math.min(head.size(), index + 1 + TableDetector.LOOK_AHEAD))) {
            if (context.options().allows(TraceFormat.BLKPARSE) && BlkparseParser.recognises(later)) {
                return new DetectedFormat(new BlkparseParser(context), index);
            }
        }
        if (undated != null && context.options().format == null) {
            throw new WrongKindException(head.get(index)
                    .located("the rows are like those of " + undated
                            + ", but their times are no dates; if that is what they are, add --format " + undated
                            + "; otherwise " + NUMBER_COLUMNS));
        }
        return tracepointsOr(head.get(index), head, context);
    }

    /** trace-cmd may start with a line for each of hundreds of CPUs. */
    private static DetectedFormat tracepointsOr(TraceLine unknown, List<TraceLine> head, ReadContext context)
            throws IOException {
        for (TraceLine line : head) {
            LineParser parser = tracepointParserOf(line, context);
            if (parser != null) {
                return new DetectedFormat(parser, 0);
            }
        }
        TraceFormat named = context.options().format;
        String cause = named != null && named != TraceFormat.CSV
                ? " does not start a trace in the format " + named
                        + "; leave out --format to have the format recognised"
                : " is neither a request in a known format nor a known header; if the file is a table, "
                        + NUMBER_COLUMNS;
        throw new WrongKindException(unknown.located(TraceLine.quote(unknown.text()) + cause));
    }

    private static void refuseIfUseless(TraceLine line) throws IOException {
        String text = line.text();
        if (text.matches("(?i)\\s*TIME\\(m?s\\)\\s.*\\bCOMM\\b.*\\bLAT\\(ms\\)\\s*")
                && !text.matches("(?i).*SECTOR.*")) {
            throw line.error("this is bpftrace's biosnoop, which prints no operation, offset or size;"
                    + " record with bcc's biosnoop or with blktrace");
        }
    }
}
