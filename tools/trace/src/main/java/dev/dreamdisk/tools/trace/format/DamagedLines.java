package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.line.DamagedLineException;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;

/** Refuses a trace's damaged lines, or skips and counts them if the user asks. */
final class DamagedLines {
    /** This many damaged lines may be skipped, however short the trace. */
    private static final int FEW = 10;

    private final boolean skips;
    private final ReadNotes.LineCounter tally;
    private long skipped;
    private String firstFault = "";

    DamagedLines(boolean skips, ReadNotes notes) {
        this.skips = skips;
        tally = notes.tally("left out as damaged, as --skip-damaged asks");
    }

    void skipOrRefuse(DamagedLineException fault, TraceLine line) throws IOException {
        if (!skips) {
            throw new IOException(fault.getMessage() + "; --skip-damaged leaves out such lines", fault);
        }
        if (skipped++ == 0) {
            firstFault = String.valueOf(fault.getMessage());
        }
        tally.add(line);
    }

    /** Where many lines fail, it is the reading that is wrong, and what remains is not the trace. */
    void checkIsRare(long soundRequests) throws IOException {
        if (skipped > FEW && 9 * skipped > soundRequests) {
            throw new IOException(
                    ReadNotes.count(skipped, "line") + " cannot be read, more than the tenth that --skip-damaged"
                            + " leaves out; the first is " + firstFault);
        }
    }
}
