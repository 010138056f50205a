package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.DiskImage;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new image for each state, since mounting one changes it. It keeps the drive as of the last flush, so states
 * that come in the log's order cost one copy each. Thread-safe.
 */
final class ImageBuilder implements Closeable {
    /** Smaller images are built in memory, where the flushes of a mount cost nothing. */
    static final long MOST_BYTES_IN_MEMORY = 128L << 20;

    private @Nullable DiskImage safe;
    private @Nullable WriteLog safeLog;
    private long safeEnd;

    synchronized DiskImage build(CrashState state) throws IOException {
        WriteLog log = state.cut().take().log();
        DiskImage base = advance(log, state.cut().start());
        DiskImage image = blank(log);
        try {
            base.copyTo(image::write);
            state.forEachKept((entry, offset, length) -> log.apply(entry, offset, length, image));
            return image;
        } catch (IOException failure) {
            try (image) {
                throw failure;
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (safe != null) {
            safe.close();
            safe = null;
        }
    }

    private static DiskImage blank(WriteLog log) throws IOException {
        return new DiskImage(log.driveBytes(), log.imageBytes() <= MOST_BYTES_IN_MEMORY);
    }

    private DiskImage advance(WriteLog log, long end) throws IOException {
        if (safe == null || !log.equals(safeLog) || end < safeEnd) {
            close();
            safe = blank(log);
            safeLog = log;
            safeEnd = 0;
        }
        DiskImage image = safe;
        log.forEach(safeEnd, end, entry -> log.apply(entry, entry.offset(), entry.length(), image));
        safeEnd = end;
        return image;
    }
}
