package dev.dreamdisk.tools.trace.line;

import java.io.IOException;

/** One line is at fault, and those after it may be sound. */
public final class DamagedLineException extends IOException {
    private static final long serialVersionUID = 1;

    DamagedLineException(String message) {
        super(message);
    }
}
