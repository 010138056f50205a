package dev.dreamdisk.model.device;

import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The PCM that holds data: sectors that are written in place, each counting its writes. Owned by the HFSL thread. */
public final class Pcm {
    private final Region writes;
    private final @Nullable DataWriter image;
    private final ByteBuffer buffer;

    /** Without an image it only counts. */
    public Pcm(Geometry geometry, Region writes, @Nullable DataWriter image) {
        this.writes = writes;
        this.image = image;
        buffer = ByteBuffer.allocateDirect(geometry.pageBytes());
    }

    public boolean hasData() {
        return image != null;
    }

    /** Any thread may ask. */
    public long writes(int sector) {
        return writes.get(sector);
    }

    public void write(int firstSector, int sectors, byte[] source, int offset) throws IOException {
        for (int sector = firstSector; sector < firstSector + sectors; sector++) {
            writes.set(sector, writes.get(sector) + 1);
        }
        if (image != null) {
            image.write((long) firstSector * Geometry.SECTOR_BYTES, source, offset, sectors * Geometry.SECTOR_BYTES);
        }
    }

    /** Reads up to a page. */
    public void read(int firstSector, int sectors, byte[] target, int offset) throws IOException {
        if (image != null) {
            int bytes = sectors * Geometry.SECTOR_BYTES;
            image.read(
                    (long) firstSector * Geometry.SECTOR_BYTES, buffer.clear().limit(bytes));
            buffer.get(0, target, offset, bytes);
        }
    }
}
