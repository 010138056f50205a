package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.tools.record.RecordingExport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A plain disk in a sparse file that has no name, and so cannot be left behind. The ring's thread serves it. */
public class ScratchDisk implements Export, Closeable {
    private static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;

    private final DiskImage image;
    private volatile @Nullable IOException failure;

    public ScratchDisk(long sizeBytes) throws IOException {
        image = new DiskImage(sizeBytes, false);
    }

    /** Reads one page. Any thread may call this. */
    public ByteBuffer page(long page) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(PAGE_BYTES);
        image.read(page * PAGE_BYTES, bytes);
        return bytes;
    }

    /** Throws if a request has failed, which its user only saw as EIO. Any thread may ask. */
    public void requireNoFailure() throws IOException {
        IOException cause = failure;
        if (cause != null) {
            throw new IOException(cause.getMessage(), cause);
        }
    }

    @Override
    public long sizeBytes() {
        return image.sizeBytes();
    }

    @Override
    public int preferredBlockBytes() {
        return PAGE_BYTES;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public Preparer newPreparer() {
        return new Preparer() {
            @Override
            public int preparedBytes(long offset, int length) {
                return 0;
            }

            @Override
            public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {}

            @Override
            public int unfinishedBytes(long offset, int length) {
                return 0;
            }

            @Override
            public void finish(ByteBuffer data, ByteBuffer unfinished) {}
        };
    }

    @Override
    public void read(long offset, ByteBuffer into, @Nullable ByteBuffer unfinished) throws ExportException {
        try {
            image.read(offset, into);
        } catch (IOException cause) {
            throw failed(cause);
        }
    }

    @Override
    public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException {
        try {
            image.write(offset, data);
        } catch (IOException cause) {
            throw failed(cause);
        }
    }

    @Override
    public void zero(long offset, long length, boolean fua) throws ExportException {
        try {
            image.zero(offset, length);
        } catch (IOException cause) {
            throw failed(cause);
        }
    }

    @Override
    public boolean isHole(long offset) {
        return false;
    }

    @Override
    public long extentBytes(long offset, long maxBytes) {
        return maxBytes;
    }

    @Override
    public void commit() {}

    /** Nothing here has to outlive the process. */
    @Override
    public void flush() {}

    @Override
    public long completionNanos() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        image.close();
    }

    /** Reads from an address on. Any thread may call this. */
    public void fill(long offset, ByteBuffer into) throws IOException {
        image.read(offset, into);
    }

    private ExportException failed(IOException cause) {
        failure = cause;
        return new ExportException(Errno.EIO, String.valueOf(cause.getMessage()));
    }
}
