package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** The kernel's letters for a request: an optional F (flush first), the operation, and flags, among them F (FUA). */
final class Rwbs {
    private Rwbs() {}

    /** For a request whose length is set. Returns false for a command that is neither a transfer nor a flush. */
    static boolean read(Fields fields, int field, Request request) throws IOException {
        byte[] bytes = fields.line().bytes;
        int at = fields.start(field);
        int end = fields.end(field);
        boolean flush = at < end && (bytes[at] & ~0x20) == 'F';
        at += flush ? 1 : 0;
        if (request.lengthBytes == 0) {
            request.operation = Operation.FLUSH;
            return flush;
        }
        request.operation = switch (at < end ? bytes[at] & ~0x20 : 'N') {
            case 'R' -> Operation.READ;
            case 'W' -> Operation.WRITE;
            // The kernel marks write-zeroes with N.
            case 'D', 'N' -> Operation.TRIM;
            default ->
                throw fields.line()
                        .damaged("the operation " + Line.quote(fields.text(field))
                                + " starts with none of R, W, D, N and F; mend or remove the line");
        };
        request.flushFirst = flush;
        request.fua = at + 1 < end && (bytes[at + 1] & ~0x20) == 'F';
        return true;
    }
}
