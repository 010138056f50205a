package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** Reads the lines of one format. Blank lines and comments never reach it. One thread owns it. */
abstract class LineParser {
    final Notes notes;
    final Numbers numbers;
    final TraceClock clock;
    final Devices devices = new Devices();

    LineParser(Notes notes) {
        this.notes = notes;
        this.numbers = new Numbers(notes);
        this.clock = new TraceClock(notes);
    }

    abstract TraceFormat format();

    /** Fills {@code request} and returns true, or returns false for a valid line that holds no request. */
    abstract boolean parse(Line line, Request request) throws IOException;

    boolean semicolonSeparates() {
        return false;
    }

    /** The size of the drive that was traced, or 0 if the format does not say. */
    long driveBytes() {
        return 0;
    }

    /** Called after the last line. */
    void finish() {}
}
