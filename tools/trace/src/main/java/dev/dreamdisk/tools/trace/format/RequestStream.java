package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.text.WrongKindException;
import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** The requests of one unpacked file, whatever its format. */
public final class RequestStream {
    /** A longer read or write shows that the unit is wrong. Trims have no such limit. */
    private static final long MAX_TRANSFER_BYTES = 1L << 30;

    private final RequestSource source;
    private final FormatParser parser;
    private final ReadContext context;
    private final ReadNotes.LineCounter empty;

    /**
     * Recognises the format. A file that is no trace throws a {@link WrongKindException} or an {@link
     * EmptyTraceException}.
     *
     * @param head the first bytes of {@code in}, one to a character
     * @param named whether the user named the file, so that it has to be a trace
     */
    public RequestStream(InputStream in, String head, String name, boolean named, ReadContext context)
            throws IOException {
        this.context = context;
        empty = context.notes().tally("left out as a request for 0 bytes");
        source = open(in, head, name, named);
        parser = source.parser();
        requireApplicable(context.options(), parser);
    }

    private RequestSource open(InputStream in, String head, String name, boolean named) throws IOException {
        if (head.startsWith("\u0017\bDtracing") || head.startsWith("PERFILE2")) {
            throw new WrongKindException(name + " is a tracer's own file; pipe in the text of '"
                    + (head.startsWith("PERF") ? "perf script" : "trace-cmd report") + " -i FILE'");
        }
        VscsiSource.RecordVersion vscsi = VscsiSource.versionOf(head);
        RequestSource binary = BlktraceSource.recognises(head)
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

    /** An option that the format has no use for is refused, so that nobody believes it was applied. */
    private static void requireApplicable(TraceOptions options, FormatParser found) {
        if (options.event != null && !found.hasEvents()) {
            throw new IllegalArgumentException("--event is for traces that show a request more than once, and this "
                    + found.format + " trace does not; leave it out");
        }
        if ((options.order == Order.TIME && !found.canBeSorted())
                || (options.order == Order.GIVEN && found.format == TraceFormat.BLKTRACE)) {
            throw new IllegalArgumentException(
                    "--order " + options.order + " does not apply to " + found.format + " traces; leave it out");
        }
        if (found.format == TraceFormat.RECORD && !options.units.isEmpty()) {
            throw new IllegalArgumentException("--units does not apply to a record; leave it out");
        }
        if (!found.hasOperationNames() && !options.operations.isEmpty()) {
            throw new IllegalArgumentException(
                    "--operations does not apply to " + found.format + " traces; leave it out");
        }
    }

    /** Fills {@code request} with the next one. Returns false after the last. */
    public boolean next(TraceRequest request) throws IOException {
        while (source.next(request)) {
            if (isUsable(request, source.place())) {
                return true;
            }
        }
        parser.clock.checkUnit(source.place().file, parser.units.timeNanos());
        parser.clock.checkOrder(source.place().file);
        parser.finish();
        return false;
    }

    private boolean isUsable(TraceRequest request, TraceLine place) throws IOException {
        if (request.operation == TraceOperation.FLUSH) {
            request.offsetBytes = 0;
            request.lengthBytes = 0;
            return true;
        }
        if (request.lengthBytes == 0) {
            empty.add(place);
            return false;
        }
        if (request.lengthBytes > MAX_TRANSFER_BYTES && request.operation != TraceOperation.TRIM) {
            context.damage.skipOrRefuse(
                    place.damaged("the size, " + request.lengthBytes
                            + " bytes, is past the limit of 1 GiB; mend the line, or check --units"),
                    place);
            return false;
        }
        return true;
    }

    public TraceFormat format() {
        return parser.format;
    }

    /** To be asked after the last request. */
    public TraceUnits units() {
        return parser.unitsFound();
    }

    /** The columns that are read, by their roles in {@code --columns}. Only tables have any. */
    public Map<String, ChosenColumn> columns() {
        return parser.columns();
    }

    /** The size of the drive that was traced, or 0 if the format does not say. */
    public long driveBytes() {
        return parser.driveBytes();
    }

    /** Whether the file says that its drive held no data at the start. */
    public boolean startsBlank() {
        return parser.startsBlank();
    }

    /** The layout that the file last gives for its drive; empty if it gives none. */
    public List<RecordedArea> layout() {
        return parser.layout();
    }

    /** The last request's run, from 1. A run is a stretch of requests whose times count from one origin. */
    public int run() {
        return parser.clock.run();
    }

    /** The timestamp from which the times of the last request's run count. */
    public BigInteger originNanos() {
        return parser.clock.originNanos();
    }

    /** Whether it is a table whose times are no dates, so that they may come from a clock that somebody set. */
    public boolean hasSettableClock() {
        return parser.hasSettableClock() && !parser.clock.startedAtDate();
    }

    /** Whether its times have jumped by more than a year. */
    public boolean hasLeapt() {
        return parser.clock.hasLeapt();
    }

    /** Whether its times started within the first second, and have run since. */
    public boolean countsFromZero() {
        return parser.clock.countsFromZero();
    }
}
