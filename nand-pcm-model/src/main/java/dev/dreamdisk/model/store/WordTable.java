package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/** A sparse array of words, and its checkpoint in the image. */
final class WordTable {
    private static final int CHUNK_WORDS = ImageLayout.CHUNK_WORDS;
    private static final int RUN_CHUNKS = SectorIo.MAX_SECTORS / ImageLayout.CHUNK_SECTORS;

    private final ImageLayout layout;
    private final long tableOffset;
    private final HeapWords words;
    private final long[] scratch = new long[CHUNK_WORDS];
    private final boolean[] dirty;
    /** The chunks that a checkpoint has written whole. Any other is zero, whatever the file holds in its place. */
    private BitSet directory = new BitSet();

    WordTable(ImageLayout layout) {
        this.layout = layout;
        tableOffset = layout.tableOffset();
        words = new HeapWords(layout.chunks());
        dirty = new boolean[layout.chunks()];
    }

    long words() {
        return (long) dirty.length * CHUNK_WORDS;
    }

    long get(long index) {
        return words.get(index);
    }

    void get(long first, long[] into, int count) {
        words.get(first, into, count);
    }

    void put(long index, long value) {
        words.put(index, value);
        dirty[(int) (index / CHUNK_WORDS)] = true;
    }

    /** Sets neighbouring words: at least one, and no more than a chunk has. */
    void put(long first, long[] values, int count) {
        words.put(first, values, count);
        dirty[(int) (first / CHUNK_WORDS)] = true;
        dirty[(int) ((first + count - 1) / CHUNK_WORDS)] = true;
    }

    boolean isDirty(long index) {
        return dirty[(int) (index / CHUNK_WORDS)];
    }

    /** The first index in {@code [from, to)} whose word is not zero, or {@code to}. */
    long nextNonZero(long from, long to) {
        return words.nextNonZero(from, to);
    }

    /** Refuses a table that does not fit the heap, before it has filled that. */
    void load(SectorIo io, String name, long heapBytes) throws IOException {
        long most = HeapBudget.mostTableBytes(heapBytes);

        scan(io, name, number -> {
            words.putChunk(number, scratch);
            if (words.heldBytes() > most) {
                long enough = HeapBudget.bytesFor((long) directory.cardinality() * ImageLayout.CHUNK_BYTES);
                throw HeapBudget.tooLarge(name, heapBytes, enough);
            }
        });
    }

    /** Reads the checkpoint, and keeps none of it. */
    void verify(SectorIo io, String name) throws IOException {
        scan(io, name, number -> {});
    }

    private interface ChunkReader {
        /** The chunk's words are in {@link #scratch}. */
        void take(int number) throws ImageException;
    }

    private void scan(SectorIo io, String name, ChunkReader reader) throws IOException {
        long[] bits = new long[layout.directorySectors() * SectorIo.WORDS];
        for (int sector = 0; sector < layout.directorySectors(); sector++) {
            io.read(layout.directoryOffset() + (long) sector * SectorIo.BYTES, 1);
            if (io.get(0, bits, sector * SectorIo.WORDS) != SectorIo.SectorState.VALID) {
                throw ImageException.damaged(
                        name, "sector " + sector + " of its checkpoint's directory fails its checksum");
            }
        }
        directory = BitSet.valueOf(bits).get(0, dirty.length);
        for (int first = directory.nextSetBit(0); first >= 0; ) {
            int count = Math.min(RUN_CHUNKS, directory.nextClearBit(first) - first);
            long offset = offsetOf(first);
            io.read(offset, count * ImageLayout.CHUNK_SECTORS);
            for (int i = 0; i < count; i++) {
                takeChunk(io, i, offset, name);
                reader.take(first + i);
            }
            first = directory.nextSetBit(first + count);
        }
    }

    /** Gives a table that is still all zeros the words of another. */
    void copyFrom(WordTable other) {
        for (int number = 0; number < dirty.length; number++) {
            words.putChunk(number, other.words.chunk(number, scratch));
        }
        System.arraycopy(other.dirty, 0, dirty, 0, dirty.length);
    }

    int chunks() {
        return dirty.length;
    }

    long heldBytes() {
        return words.heldBytes();
    }

    boolean isChunkDirty(int number) {
        return dirty[number];
    }

    /** Copies a chunk's words, and counts it as unchanged from here on. */
    void copyChunk(int number, long[] into) {
        System.arraycopy(words.chunk(number, into), 0, into, 0, CHUNK_WORDS);
        dirty[number] = false;
    }

    long offsetOf(int chunk) {
        return tableOffset + (long) chunk * ImageLayout.CHUNK_BYTES;
    }

    /** False if the chunk was there already. */
    boolean addToDirectory(int number) {
        boolean added = !directory.get(number);
        directory.set(number);
        return added;
    }

    void writeDirectory(SectorIo io) throws IOException {
        long[] bits = Arrays.copyOf(directory.toLongArray(), layout.directorySectors() * SectorIo.WORDS);
        for (int sector = 0; sector < layout.directorySectors(); sector++) {
            io.put(0, bits, sector * SectorIo.WORDS);
            io.write(layout.directoryOffset() + (long) sector * SectorIo.BYTES, 1);
        }
    }

    private void takeChunk(SectorIo io, int inRun, long runOffset, String name) throws ImageException {
        for (int i = 0; i < ImageLayout.CHUNK_SECTORS; i++) {
            int sector = inRun * ImageLayout.CHUNK_SECTORS + i;
            if (io.get(sector, scratch, i * SectorIo.WORDS) != SectorIo.SectorState.VALID) {
                throw ImageException.damaged(
                        name,
                        "its checkpoint fails its checksum at byte " + (runOffset + (long) sector * SectorIo.BYTES));
            }
        }
    }
}
