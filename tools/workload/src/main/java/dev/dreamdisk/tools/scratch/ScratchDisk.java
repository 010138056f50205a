package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.tools.record.RecordingExport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A plain disk in a sparse file that has no name, and so cannot be left behind. The ring's thread serves it. */
public class ScratchDisk implements Export, Closeable {
    private static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;

    private final long sizeBytes;
    private final FileChannel file;
    private final BitSet written = new BitSet();
    private volatile @Nullable IOException failure;

    public ScratchDisk(long sizeBytes) throws IOException {
        this.sizeBytes = sizeBytes;
        file = FileChannel.open(
                Files.createTempFile("dreamdisk", ".disk"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Reads one page. Any thread may call this. */
    public ByteBuffer page(long page) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(PAGE_BYTES);
        fill(page * PAGE_BYTES, bytes);
        return bytes;
    }

    /** Throws if a request has failed, which its user only saw as EIO. Any thread may ask. */
    public void requireNoFailure() throws IOException {
        IOException cause = failure;
        if (cause != null) {
            throw new IOException(
                    "cannot keep the scratch drive in " + System.getProperty("java.io.tmpdir") + " ("
                            + cause.getMessage()
                            + "); point TMPDIR at a disk with room for all that the command writes",
                    cause);
        }
    }

    @Override
    public long sizeBytes() {
        return sizeBytes;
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
            fill(offset, into);
        } catch (IOException cause) {
            throw failed(cause);
        }
    }

    @Override
    public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException {
        written.set((int) (offset / PAGE_BYTES), (int) ((offset + data.remaining() - 1) / PAGE_BYTES) + 1);
        try {
            for (ByteBuffer rest = data.slice(); rest.hasRemaining(); ) {
                file.write(rest, offset + rest.position());
            }
        } catch (IOException cause) {
            throw failed(cause);
        }
    }

    @Override
    public void zero(long offset, long length, boolean fua) throws ExportException {
        for (int page = written.nextSetBit((int) (offset / PAGE_BYTES));
                page >= 0 && (long) page * PAGE_BYTES < offset + length;
                page = written.nextSetBit(page + 1)) {
            long start = Math.max(offset, (long) page * PAGE_BYTES);
            write(
                    start,
                    ByteBuffer.allocate((int) (Math.min(offset + length, (page + 1L) * PAGE_BYTES) - start)),
                    null,
                    false);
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
        file.close();
    }

    /** Reads from an address on. Any thread may call this. */
    public void fill(long offset, ByteBuffer into) throws IOException {
        ByteBuffer rest = into.slice();
        while (rest.hasRemaining()) {
            if (file.read(rest, offset + rest.position()) < 0) {
                rest.put(new byte[rest.remaining()]);
            }
        }
    }

    private ExportException failed(IOException cause) {
        failure = cause;
        return new ExportException(Errno.EIO, String.valueOf(cause.getMessage()));
    }
}
