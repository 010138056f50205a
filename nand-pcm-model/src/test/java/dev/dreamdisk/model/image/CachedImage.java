package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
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
        unsynced.add(new Write(offset, bytes));
        cache.write(offset, ByteBuffer.wrap(bytes));
    }

    @Override
    public void sync() throws IOException {
        beforeSync.run();
        calls.add("sync");
        unsynced.forEach(write -> disk.write(write.offset, ByteBuffer.wrap(write.bytes)));
        unsynced.clear();
    }

    @Override
    public void close() {}

    @Override
    public boolean punch(long offset, long bytes) {
        calls.add("punch " + offset + "+" + bytes);
        return false;
    }
}
