package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/** An image behind a page cache: it knows what a power cut may lose, and lists the writes and syncs. */
public final class CachedImage implements ImageFile {
    /** Runs when the most is at stake. */
    public interface Probe {
        void run() throws IOException;
    }

    private record Write(long offset, byte[] bytes) {}

    /** "write OFFSET+BYTES" and "sync", in their order. */
    public final List<String> calls = new ArrayList<>();

    /** Whether writes are kept for a power cut, which takes memory. */
    public boolean keepsWrites = true;

    /** Whether a started sync runs on until {@link #endSync}, or until it is awaited. */
    public boolean syncsSlowly;

    /** How often the writer has had to wait for one of those. */
    public int waits;

    /** For each sync that runs, the writes that had been made when it started. */
    private final Deque<Long> running = new ArrayDeque<>();

    private long syncedWrites;
    private long endedSyncs;
    private final MemoryImage cache = new MemoryImage();
    private final MemoryImage disk = new MemoryImage();
    private final List<Write> unsynced = new ArrayList<>();
    private Probe beforeSync = () -> {};

    public void beforeEachSync(Probe probe) {
        beforeSync = probe;
    }

    /** What is on the disk if each unsynced sector reached it or not, as {@code reached} says. */
    public MemoryImage afterPowerCut(BooleanSupplier reached) {
        MemoryImage image = disk.copy();
        for (Write write : unsynced) {
            for (int at = 0; at < write.bytes.length; ) {
                int bytes = (int) Math.min(write.bytes.length - at, 512 - (write.offset + at) % 512);
                if (reached.getAsBoolean()) {
                    image.write(write.offset + at, ByteBuffer.wrap(write.bytes, at, bytes));
                }
                at += bytes;
            }
        }
        return image;
    }

    /** As Linux does when a sync fails: the unsynced writes can still be read, and will never reach the disk. */
    public void abandonUnsynced() {
        unsynced.clear();
    }

    @Override
    public String name() {
        return "cached.img";
    }

    @Override
    public long size() {
        return cache.size();
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        cache.read(offset, into);
    }

    @Override
    public void write(long offset, ByteBuffer from) {
        byte[] bytes = new byte[from.remaining()];
        from.get(bytes);
        calls.add("write " + offset + "+" + bytes.length);
        if (keepsWrites) {
            unsynced.add(new Write(offset, bytes));
        }
        cache.write(offset, ByteBuffer.wrap(bytes));
    }

    @Override
    public void sync() throws IOException {
        calls.add("sync");
        waits += syncsSlowly ? 1 : 0;
        save(unsynced.size());
    }

    @Override
    public PendingSync startSync() throws IOException {
        if (!syncsSlowly) {
            return ImageFile.super.startSync();
        }
        calls.add("sync");
        running.add(syncedWrites + unsynced.size());
        long number = endedSyncs + running.size();
        return new PendingSync() {
            @Override
            public boolean isDone() {
                return endedSyncs >= number;
            }

            @Override
            public void await() throws IOException {
                while (!isDone()) {
                    waits++;
                    endSync();
                }
            }
        };
    }

    /** Ends the oldest sync that runs, if there is one. */
    public void endSync() throws IOException {
        if (!running.isEmpty()) {
            save((int) Math.max(0, running.remove() - syncedWrites));
            endedSyncs++;
        }
    }

    private void save(int writes) throws IOException {
        beforeSync.run();
        unsynced.subList(0, writes).forEach(write -> disk.write(write.offset, ByteBuffer.wrap(write.bytes)));
        unsynced.subList(0, writes).clear();
        syncedWrites += writes;
    }

    @Override
    public void close() {}

    @Override
    public boolean punch(long offset, long bytes) {
        calls.add("punch " + offset + "+" + bytes);
        return false;
    }
}
