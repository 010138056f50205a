package dev.dreamdisk.tools.trace.format;

import java.io.IOException;

/** A file holds no requests. */
public final class EmptyTraceException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean headAlone;

    EmptyTraceException(String message, boolean headAlone) {
        super(message + "; check that it is the right file");
        this.headAlone = headAlone;
    }

    /** Whether it has a header or comments, and nothing else. */
    public boolean isHeadAlone() {
        return headAlone;
    }
}
