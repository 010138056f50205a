package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An image file that remembers a failed write or sync, and refuses further changes for as long as they would be unsafe.
 */
final class GuardedFile implements ImageFile {
    private interface Sync {
        void run() throws IOException;
    }

    private final ImageFile file;
    private long knownBytes;
    private @Nullable String syncFailure;
    private long failedOffset;
    private int failedBytes;

    GuardedFile(ImageFile file) throws IOException {
        this.file = file;
        knownBytes = file.size();
    }

    /**
     * Retries the last write if it failed, and throws if it still does. That is far cheaper than failing halfway
     * through a change.
     */
    void requireWritable() throws IOException {
        requireNoFailedSync();
        if (failedBytes > 0) {
            ByteBuffer same = ByteBuffer.allocate(failedBytes);
            if (failedOffset + failedBytes <= file.size()) {
                file.read(failedOffset, same);
            }
            file.write(failedOffset, same.clear());
            failedBytes = 0;
        }
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public long size() throws IOException {
        return file.size();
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
    public void write(long offset, ByteBuffer from) throws IOException {
        failedOffset = offset;
        failedBytes = from.remaining();
        file.write(offset, from);
        knownBytes = Math.max(knownBytes, offset + failedBytes);
        failedBytes = 0;
    }

    @Override
    public void sync() throws IOException {
        guard(file::sync);
    }

    @Override
    public PendingSync startSync() throws IOException {
        requireNoFailedSync();
        PendingSync sync;
        try {
            sync = file.startSync();
        } catch (IOException failure) {
            throw remember(failure);
        }
        return new PendingSync() {
            @Override
            public boolean isDone() {
                return sync.isDone();
            }

            @Override
            public void await() throws IOException {
                guard(sync::await);
            }
        };
    }

    @Override
    public void startWriteback(long offset, long bytes) {
        file.startWriteback(offset, bytes);
    }

    @Override
    public boolean punch(long offset, long bytes) throws IOException {
        return file.punch(offset, bytes);
    }

    @Override
    public void reserve() throws IOException {
        file.reserve();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void guard(Sync sync) throws IOException {
        requireNoFailedSync();
        try {
            sync.run();
        } catch (IOException failure) {
            throw remember(failure);
        }
        // Writes to a file that has been cut short succeed, but it would not open again.
        if (file.size() < knownBytes) {
            throw ImageException.damaged(
                    name(), "it is cut short, to " + file.size() + " of its " + knownBytes + " bytes");
        }
    }

    /** Linux reports a failed writeback once and then calls the pages clean, so a later success would be a lie. */
    private IOException remember(IOException failure) {
        syncFailure = "a sync of " + name() + " failed (" + failure.getMessage()
                + "), so it takes no more writes; mend its disk and open it again";
        return new IOException(syncFailure);
    }

    private void requireNoFailedSync() throws IOException {
        if (syncFailure != null) {
            throw new IOException(syncFailure);
        }
    }
}
