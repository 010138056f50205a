package dev.dreamdisk.tools.trace;

import java.util.Locale;

/** How a trace's requests are put in sequence. */
public enum Order {
    /** By their times, whatever their file and line. */
    TIME,
    /** File after file, and line after line. */
    GIVEN;

    /** The name that {@code --order} takes. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
