package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;

/** The requests of one file, text or binary. */
interface RequestSource {
    /** Fills a cleared {@code request} with the next one. Returns false after the last. */
    boolean next(TraceRequest request) throws IOException;

    FormatParser parser();

    /** The line or record of the last request, for messages. */
    TraceLine place();
}
