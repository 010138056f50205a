package dev.dreamdisk.model.device;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The PCM that holds data: sectors that are written in place, each counting its writes. */
public final class Pcm {
    private final Region writes;
    private final @Nullable PcmLog log;
    private final long[] counts;
    private long mostWrites;

    /** Without an image it only counts. With one, {@link #hold} and {@link #endLoading} come first. */
    public Pcm(Geometry geometry, Region writes, @Nullable DataWriter image) {
        this.writes = writes;
        log = image == null ? null : new PcmLog(geometry, writes, image);
        counts = new long[geometry.sectorsPerUnit()];
        int sectors = geometry.pcmSectors();
        for (long at = writes.nextNonZero(0, sectors); at < sectors; at = writes.nextNonZero(at + 1, sectors)) {
            mostWrites = Math.max(mostWrites, writes((int) at));
        }
    }

    /** Notes a sector that holds data. {@code name} is the image's, for the message. */
    public void hold(int sector, String name) throws ImageException {
        if (log != null) {
            log.hold(sector, name);
        }
    }

    public void endLoading() {
        if (log != null) {
            log.endLoading();
        }
    }

    public boolean hasData() {
        return log != null;
    }

    /** How often a sector has been written. Any thread may call this. */
    public long writes(int sector) {
        return writes.get(sector) & PcmLog.WRITES;
    }

    /** The write count of the most written sector. */
    public long mostWrites() {
        return mostWrites;
    }

    /** Writes up to a unit, to sectors that hold no data. */
    public void write(int firstSector, int sectors, byte[] source, int offset) throws IOException {
        writes.get(firstSector, counts, sectors);
        long most = mostWrites;
        for (int i = 0; i < sectors; i++) {
            most = Math.max(most, ++counts[i] & PcmLog.WRITES);
        }
        mostWrites = most;
        if (log != null) {
            log.append(firstSector, sectors, source, offset, counts);
        }
        writes.set(firstSector, counts, sectors);
    }

    /** Notes that the data of these sectors will not be read again. */
    public void discard(int firstSector, int sectors) {
        for (int i = 0; log != null && i < sectors; i++) {
            log.discard(firstSector + i);
        }
    }

    /** Reads up to a unit. */
    public void read(int firstSector, int sectors, byte[] target, int offset) throws IOException {
        if (log != null) {
            log.read(firstSector, sectors, target, offset);
        }
    }
}
