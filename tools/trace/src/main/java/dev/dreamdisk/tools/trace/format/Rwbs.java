package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;

/** The kernel's letters for a request: an optional F (flush first), the operation, and flags, among them F (FUA). */
final class Rwbs {
    private Rwbs() {}

    /** For a request whose length is set. Returns false for a command that is neither a transfer nor a flush. */
    static boolean read(LineFields fields, int field, TraceRequest request) throws IOException {
        byte[] bytes = fields.line().bytes;
        int at = fields.start(field);
        int end = fields.end(field);
        boolean flush = at < end && (bytes[at] & ~0x20) == 'F';
        at += flush ? 1 : 0;
        if (request.lengthBytes == 0) {
            request.operation = TraceOperation.FLUSH;
            return flush;
        }
        int second = at + 1 < end ? bytes[at + 1] & ~0x20 : 0;
        request.operation = switch (at < end ? bytes[at] & ~0x20 : 'N') {
            case 'R' -> TraceOperation.READ;
            // Write-zeroes carries no data. New kernels print it as WZ, and old ones as N.
            case 'W' -> second == 'Z' ? TraceOperation.TRIM : TraceOperation.WRITE;
            case 'D', 'N' -> TraceOperation.TRIM;
            case 'Z' ->
                throw fields.line()
                        .error(TraceLine.quote(fields.text(field))
                                + " is a command of a zoned drive, which does not say"
                                + " where the data went; trace a drive without zones");
            default ->
                throw fields.line()
                        .damaged("the operation " + TraceLine.quote(fields.text(field))
                                + " starts with none of R, W, D, N and F; mend or remove the line");
        };
        request.flushFirst = flush;
        int flags = at + (second == 'Z' || second == 'E' ? 2 : 1);
        request.fua = flags < end && (bytes[flags] & ~0x20) == 'F';
        return true;
    }
}
