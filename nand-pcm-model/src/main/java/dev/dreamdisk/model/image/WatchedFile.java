package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** An image file that notes which of its pieces change, for those who copy it meanwhile. */
public final class WatchedFile implements ImageFile {
    /** What one bit of a set of changes stands for. */
    public static final int PIECE_BYTES = 64 << 10;

    private final ImageFile file;
    private final Map<Object, BitSet> changes = new HashMap<>();

    public WatchedFile(ImageFile file) {
        this.file = file;
    }

    /** The pieces that have changed since this watcher last asked. Its first call starts the watch. */
    public BitSet takeChanges(Object watcher) {
        return Objects.requireNonNullElseGet(changes.put(watcher, new BitSet()), BitSet::new);
    }

    public void forget(Object watcher) {
        changes.remove(watcher);
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {
        // Noted first, since a write that fails may have changed a part.
        note(offset, from.remaining());
        file.write(offset, from);
    }

    @Override
    public boolean punch(long offset, long bytes) throws IOException {
        note(offset, bytes);
        return file.punch(offset, bytes);
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        file.read(offset, into);
    }

    @Override
    public boolean readFromMemory(long offset, long[] target, int from, int words) throws IOException {
        return file.readFromMemory(offset, target, from, words);
    }

    @Override
    public void sync() throws IOException {
        file.sync();
    }

    @Override
    public PendingSync startSync() throws IOException {
        return file.startSync();
    }

    @Override
    public void startWriteback(long offset, long bytes) {
        file.startWriteback(offset, bytes);
    }

    @Override
    public long size() throws IOException {
        return file.size();
    }

    @Override
    public void reserve() throws IOException {
        file.reserve();
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void note(long offset, long bytes) {
        if (!changes.isEmpty()) {
            int first = Math.toIntExact(offset / PIECE_BYTES);
            int end = Math.toIntExact((offset + bytes + PIECE_BYTES - 1) / PIECE_BYTES);
            changes.values().forEach(pieces -> pieces.set(first, end));
        }
    }
}
