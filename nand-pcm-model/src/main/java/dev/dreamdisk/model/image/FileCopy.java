package dev.dreamdisk.model.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/** A sparse copy of a file in the making. Closing it before {@link #finish} leaves nothing. */
public final class FileCopy implements Closeable {
    private static final int PAGE_BYTES = 4096;
    private static final int BUFFER_BYTES = 1 << 20;

    /** The kernel makes the source's writer wait for one reflink, so each is kept small. */
    private static final int STEP_BYTES = 16 << 20;

    private final Path target;
    private final LinuxDescriptor source;
    private final DraftFile draft;
    private long size;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final ByteBuffer zeros = ByteBuffer.allocateDirect(PAGE_BYTES);
    private boolean reflinked = true;

    /** Takes no lock. Closing the copy makes this process lose the JDK's lock of the source. */
    public FileCopy(Path from, Path target) throws IOException {
        this.target = target;
        LinuxDescriptor opened = LinuxDescriptor.open(from, false);
        if (opened == null) {
            throw new IOException("copying needs 64-bit Linux; here, stop the image's server and use cp");
        }
        source = opened;
        try {
            draft = DraftFile.create(target);
        } catch (IOException failure) {
            source.close();
            throw failure;
        }
    }

    /** Copies the whole file once. {@code progress} is given the share that is done. */
    public void copyAll(DoubleConsumer progress) throws IOException {
        try {
            matchSize();
            for (long at = source.nextData(0, size); at < size; ) {
                long start = at - at % STEP_BYTES;
                long end = Math.min(size, start + STEP_BYTES);
                reflinked = reflinked && draft.descriptor().reflink(source, start, end - start);
                while (!reflinked && at < end) {
                    long hole = Math.min(end, source.nextHole(at, size));
                    transfer(at, hole, false);
                    at = source.nextData(hole, size);
                }
                progress.accept((double) end / (double) size);
                at = source.nextData(end, size);
            }
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    /** Copies a range that has changed since. A reflink would wait for the disk each time, so this makes none. */
    public void copyAgain(long offset, long bytes) throws IOException {
        try {
            if (offset + bytes > size) {
                matchSize();
            }
            transfer(offset, Math.min(size, offset + bytes), true);
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    /** Whether {@link #copyAll} shared the source's blocks. */
    public boolean isReflinked() {
        return reflinked;
    }

    /** Syncs the copy, and gives it its name. */
    public void finish() throws IOException {
        try {
            draft.publish();
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    @Override
    public void close() throws IOException {
        source.close();
        draft.close();
    }

    /** An image grows when an injected fault needs room. */
    private void matchSize() throws IOException {
        size = source.size();
        draft.descriptor().resize(size);
    }

    private void transfer(long start, long end, boolean overOldData) throws IOException {
        for (long at = start; at < end; at += BUFFER_BYTES) {
            buffer.clear().limit((int) Math.min(BUFFER_BYTES, end - at));
            while (buffer.hasRemaining()) {
                if (!source.read(at + buffer.position(), buffer)) {
                    throw new IOException("another program has cut the image short");
                }
            }
            for (int from = 0, to = 0; from < buffer.limit(); from = to) {
                boolean zero = isZero(from);
                do {
                    to = Math.min(buffer.limit(), to + PAGE_BYTES);
                } while (to < buffer.limit() && isZero(to) == zero);
                if (!zero || (overOldData && !draft.descriptor().punch(at + from, to - from))) {
                    write(at + from, buffer.slice(from, to - from));
                }
            }
        }
    }

    private boolean isZero(int page) {
        int bytes = Math.min(PAGE_BYTES, buffer.limit() - page);
        return buffer.slice(page, bytes).equals(zeros.slice(0, bytes));
    }

    private void write(long offset, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            draft.descriptor().write(offset + bytes.position(), bytes);
        }
    }

    private IOException explain(IOException failure) {
        return new IOException("cannot make " + target + ", and left nothing of it: " + failure.getMessage(), failure);
    }
}
