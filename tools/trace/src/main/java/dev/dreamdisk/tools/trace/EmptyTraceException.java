package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** A file has nothing in it, which is no fault if others have. */
final class EmptyTraceException extends IOException {
    private static final long serialVersionUID = 1;

    EmptyTraceException(String message) {
        super(message + "; check that it is the right file");
    }
}
