package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that one reading of a layout has looked at, and its limits. Only a write that changes one of these bytes can
 * change the layout, so the free counts and times beside them, which change all the time, cause no further reading.
 */
final class FieldsRead {
    static final int CHUNK_BYTES = 4096;

    /** 2 MiB. The descriptors of a 1 TiB ext4 take a quarter of that. */
    static final int MAX_CHUNKS = 512;

    /** This ends a walk round a loop. The block map of a 1 GiB ext3 journal takes half of it. */
    private static final int MAX_FIELDS = 1 << 19;

    /** A 1 TiB ext4 has 25,000. */
    private static final int MAX_AREAS = 1 << 16;

    private static final class Chunk {
        private final byte[] bytes;
        private final BitSet used = new BitSet();

        Chunk(int length) {
            bytes = new byte[length];
        }
    }

    private final DiskBytes disk;
    private final long sizeBytes;

    /** The chunks that have been read, and where each starts, in the order of their addresses. */
    private final List<Chunk> chunks = new ArrayList<>();

    private final long[] starts = new long[MAX_CHUNKS];
    private int fields;
    private int areas;

    FieldsRead(DiskBytes disk, long sizeBytes) {
        this.disk = disk;
        this.sizeBytes = sizeBytes;
    }

    /** A little-endian number, whose bytes must be on the disk. */
    long number(long offset, int bytes) throws IOException, NoLayoutException {
        require(++fields <= MAX_FIELDS);
        long value = 0;
        Chunk chunk = chunkAt(offset);
        for (int index = 0; index < bytes; index++) {
            int within = (int) ((offset + index) % CHUNK_BYTES);
            if (within == 0 && index > 0) {
                chunk = chunkAt(offset + index);
            }
            chunk.used.set(within);
            value |= (chunk.bytes[within] & 0xFFL) << Byte.SIZE * index;
        }
        return value;
    }

    void countArea() throws NoLayoutException {
        require(++areas <= MAX_AREAS);
    }

    /** The work so far, in chunks or what takes as long. */
    int cost() {
        return chunks.size() + fields / (MAX_FIELDS / MAX_CHUNKS) + areas / (MAX_AREAS / MAX_CHUNKS);
    }

    /** Whether a write changes a byte that was looked at. Null stands for zeros. */
    boolean isChangedBy(long offset, long length, @Nullable ByteBuffer data) {
        int found = search(offset);
        for (int index = found >= 0 ? found : -found - 1;
                index < chunks.size() && starts[index] < offset + length;
                index++) {
            Chunk chunk = chunks.get(index);
            long shift = starts[index] - offset;
            for (int within = chunk.used.nextSetBit((int) Math.max(0, -shift));
                    within >= 0 && shift + within < length;
                    within = chunk.used.nextSetBit(within + 1)) {
                if (chunk.bytes[within] != (data == null ? 0 : data.get(data.position() + (int) (shift + within)))) {
                    return true;
                }
            }
        }
        return false;
    }

    private Chunk chunkAt(long offset) throws IOException, NoLayoutException {
        int found = search(offset);
        if (found >= 0) {
            return chunks.get(found);
        }
        require(chunks.size() < MAX_CHUNKS);
        long start = offset & -CHUNK_BYTES;
        Chunk chunk = new Chunk((int) Math.min(CHUNK_BYTES, sizeBytes - start));
        disk.read(start, chunk.bytes);
        int index = -found - 1;
        System.arraycopy(starts, index, starts, index + 1, chunks.size() - index);
        starts[index] = start;
        chunks.add(index, chunk);
        return chunk;
    }

    private int search(long offset) {
        return Arrays.binarySearch(starts, 0, chunks.size(), offset & -CHUNK_BYTES);
    }
}
