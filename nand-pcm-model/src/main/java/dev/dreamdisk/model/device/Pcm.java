package dev.dreamdisk.model.device;

import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The PCM that holds data: sectors that are written in place, each counting its writes. */
public final class Pcm {
    private final Region writes;
    private final @Nullable DataWriter image;
    private final ByteBuffer buffer;
    private final long[] counts;
    private long mostWrites;

    /** Without an image it only counts. */
    public Pcm(Geometry geometry, Region writes, @Nullable DataWriter image) {
        this.writes = writes;
        this.image = image;
        buffer = ByteBuffer.allocateDirect(geometry.unitBytes());
        counts = new long[geometry.sectorsPerUnit()];
        int sectors = geometry.pcmSectors();
        for (long at = writes.nextNonZero(0, sectors); at < sectors; at = writes.nextNonZero(at + 1, sectors)) {
            mostWrites = Math.max(mostWrites, writes.get(at));
        }
    }

    public boolean hasData() {
        return image != null;
    }

    /** How often a sector has been written. Any thread may call this. */
    public long writes(int sector) {
        return writes.get(sector);
    }

    /** The write count of the most written sector. */
    public long mostWrites() {
        return mostWrites;
    }

    /** Writes up to a unit. */
    public void write(int firstSector, int sectors, byte[] source, int offset) throws IOException {
        writes.get(firstSector, counts, sectors);
        long most = mostWrites;
        for (int i = 0; i < sectors; i++) {
            most = Math.max(most, ++counts[i]);
        }
        mostWrites = most;
        writes.set(firstSector, counts, sectors);
        if (image != null) {
            image.write((long) firstSector * Geometry.SECTOR_BYTES, source, offset, sectors * Geometry.SECTOR_BYTES);
        }
    }

    /** Reads up to a unit. */
    public void read(int firstSector, int sectors, byte[] target, int offset) throws IOException {
        if (image != null) {
            int bytes = sectors * Geometry.SECTOR_BYTES;
            image.read(
                    (long) firstSector * Geometry.SECTOR_BYTES, buffer.clear().limit(bytes));
            buffer.get(0, target, offset, bytes);
        }
    }
}
