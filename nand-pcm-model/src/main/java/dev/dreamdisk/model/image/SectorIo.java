package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.zip.CRC32C;

/**
 * Reads and writes metadata in sectors that each carry a checksum. A sector is never torn, so one that fails its
 * checksum is damage, and not the trace of a power cut.
 *
 * <pre>
 *  0                         504    508                                  512
 *  | 63 little-endian words | zero | CRC32C of the above, XOR its number |
 * </pre>
 */
public final class SectorIo {
    public static final int BYTES = 512;
    public static final int WORDS = 63;
    /** The most that one call takes. */
    public static final int MAX_SECTORS = 256;

    private static final int CHECKSUM_OFFSET = 508;

    /** What a sector was found to be. */
    public enum SectorState {
        VALID,
        BLANK,
        BAD
    }

    private final ImageFile file;
    private final ByteBuffer buffer = ByteBuffer.allocate(MAX_SECTORS * BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final LongBuffer words = buffer.asLongBuffer();
    private final CRC32C crc = new CRC32C();
    private long loadedOffset;

    public SectorIo(ImageFile file) {
        this.file = file;
    }

    /** Sets the words of one sector of the next {@link #write}. */
    public void put(int sector, long[] source, int from) {
        words.put(sector * (WORDS + 1), source, from, WORDS);
    }

    public void write(long offset, int sectors) throws IOException {
        buffer.clear();
        for (int sector = 0; sector < sectors; sector++) {
            buffer.putInt(sector * BYTES + WORDS * Long.BYTES, 0);
            buffer.putInt(sector * BYTES + CHECKSUM_OFFSET, checksum(offset, sector));
        }
        file.write(offset, buffer.limit(sectors * BYTES));
    }

    public void read(long offset, int sectors) throws IOException {
        file.read(offset, buffer.clear().limit(sectors * BYTES));
        loadedOffset = offset;
    }

    /** Copies the words of one sector of the last {@link #read}, whatever its state. */
    public SectorState get(int sector, long[] target, int from) {
        words.get(sector * (WORDS + 1), target, from, WORDS);
        if (buffer.getInt(sector * BYTES + CHECKSUM_OFFSET) == checksum(loadedOffset, sector)) {
            return SectorState.VALID;
        }
        for (int word = 0; word <= WORDS; word++) {
            if (words.get(sector * (WORDS + 1) + word) != 0) {
                return SectorState.BAD;
            }
        }
        return SectorState.BLANK;
    }

    private int checksum(long offset, int sector) {
        crc.reset();
        crc.update(buffer.array(), sector * BYTES, CHECKSUM_OFFSET);
        return (int) (crc.getValue() ^ (offset / BYTES + sector));
    }
}
