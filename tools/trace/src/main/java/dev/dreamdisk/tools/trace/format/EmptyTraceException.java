package dev.dreamdisk.tools.trace.format;

import java.io.IOException;

/** A file holds no requests. That is an error only if no other file of the trace has any. */
public final class EmptyTraceException extends IOException {
    private static final long serialVersionUID = 1;

    EmptyTraceException(String message) {
        super(message + "; check that it is the right file");
    }
}
