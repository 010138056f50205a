package dev.dreamdisk.tools.crash;

/**
 * Tells from when a program's lines arrive, against the drive's flushes, whether a buffer held them back. Such lines are
 * missing from $ACKED at the very cuts that would test them. A burst is what arrives between two flushes.
 */
final class Buffering {
    /** The smallest buffer in use is musl's, of 1 KiB. */
    private static final int LEAST_BLOCK_BYTES = 1000;

    /** The C library's usual one. */
    private static final int USUAL_BLOCK_BYTES = 4000;

    private static final class Burst {
        long bytes;
        long lines;

        /** Its lines that came in one piece with another. */
        long bunched;

        /** Its lines that have as many spaces as the one before, as those of one format have. */
        long alike;

        /** The flushes since the last burst that had lines. */
        long flushesBefore;
    }

    private Burst burst = new Burst();
    private int spaces;
    private int lastLinesSpaces;
    private boolean midLine;

    // What comes before the first flush cannot be late, and is not counted.
    private long lines;
    private long linesInBlocks;
    private long mostLinesAtOnce;
    private long mostAlikeAtOnce;

    /** Takes one piece of the output. */
    void printed(byte[] piece, int bytes) {
        long before = burst.lines;
        for (int at = 0; at < bytes; at++) {
            if (piece[at] == ' ') {
                spaces++;
            } else if (piece[at] == '\n') {
                burst.alike += burst.lines++ > 0 && spaces == lastLinesSpaces ? 1 : 0;
                lastLinesSpaces = spaces;
                spaces = 0;
            }
            midLine = piece[at] != '\n';
        }
        burst.bytes += bytes;
        burst.bunched += burst.lines - before > 1 ? burst.lines - before : 0;
    }

    /** The drive was flushed, or the program has ended. */
    void endBurst() {
        if (burst.lines > 0) {
            if (burst.flushesBefore > 0) {
                count();
            }
            burst = new Burst();
        }
        burst.flushesBefore++;
    }

    /**
     * Whether most lines came in blocks, or all at once but for one such as "done". Lines of one format are no summary,
     * so it is enough that over two thirds came at once.
     */
    boolean heldLinesBack() {
        return 2 * linesInBlocks > lines
                || (mostLinesAtOnce > 1 && mostLinesAtOnce >= lines - 1)
                || 3 * mostAlikeAtOnce > 2 * lines;
    }

    private void count() {
        lines += burst.lines;
        // A batch that is acknowledged together ends with its line, and has more lines than flushes.
        boolean flushForEachLine = burst.flushesBefore >= burst.lines;
        boolean alike = 2 * burst.alike > burst.lines;
        // One update may be reported in a few long lines.
        boolean manyUpdates = flushForEachLine && (alike || burst.bytes >= USUAL_BLOCK_BYTES);
        if (burst.lines > 1 && burst.bytes >= LEAST_BLOCK_BYTES && (midLine || manyUpdates)) {
            linesInBlocks += burst.lines;
        }
        // A summary comes line by line. So does a buffer that passes through grep, but its lines are alike.
        if (2 * burst.bunched > burst.lines || (alike && flushForEachLine)) {
            mostLinesAtOnce = Math.max(mostLinesAtOnce, burst.lines);
            mostAlikeAtOnce = Math.max(mostAlikeAtOnce, alike ? burst.lines : 0);
        }
    }
}
