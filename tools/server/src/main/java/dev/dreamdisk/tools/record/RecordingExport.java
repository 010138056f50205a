package dev.dreamdisk.tools.record;

import dev.dreamdisk.hfsl.drive.PageSizer;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.PendingCompletion;
import dev.dreamdisk.nbd.export.PendingFlush;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An export that tells a sink of each request that succeeded. */
public final class RecordingExport implements Export {
    public static final int PAGE_BYTES = TraceRequest.PAGE_BYTES;

    /** Called by the ring's thread. The request is filled anew for each call. */
    public interface Sink {
        void take(TraceRequest request);

        /** Makes what it has taken survive the death of this process. The batch is answered after this. */
        default void commit() {}
    }

    private final Export inner;
    private final Sink sink;
    private final long startNanos = System.nanoTime();
    private final TraceRequest request = new TraceRequest();
    private final PageSizer sizer;
    private final byte[] page = new byte[PAGE_BYTES];

    public RecordingExport(Export inner, Compression compression, Sink sink) {
        this.inner = inner;
        sizer = new PageSizer(compression, PAGE_BYTES);
        this.sink = sink;
    }

    /** A drive that does not compress still gets sizes, so that its record can be tried on one that does. */
    public static Compression compressionFor(Settings settings) {
        return settings.compression() == Compression.ZSTD ? Compression.ZSTD : Compression.LZ4;
    }

    @Override
    public long sizeBytes() {
        return inner.sizeBytes();
    }

    @Override
    public int preferredBlockBytes() {
        return inner.preferredBlockBytes();
    }

    @Override
    public boolean isReadOnly() {
        return inner.isReadOnly();
    }

    @Override
    public Preparer newPreparer() {
        return inner.newPreparer();
    }

    @Override
    public void read(long offset, ByteBuffer into, @Nullable ByteBuffer unfinished) throws ExportException {
        int length = into.remaining();
        inner.read(offset, into, unfinished);
        note(TraceOperation.READ, offset, length);
    }

    @Override
    public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException {
        int start = data.position();
        int length = data.remaining();
        inner.write(offset, data, prepared, fua);
        request.setStoredCount((int) ((offset + length - 1) / PAGE_BYTES - offset / PAGE_BYTES + 1));
        for (int index = 0, done = 0; done < length; index++) {
            int bytes = Math.min(length - done, PAGE_BYTES - (int) ((offset + done) % PAGE_BYTES));
            data.get(start + done, page, 0, bytes);
            Arrays.fill(page, bytes, PAGE_BYTES, (byte) 0);
            // The rest of a page that is written in part is taken to compress as that part does.
            request.storedBytes[index] = (short) Math.min(PAGE_BYTES, sizer.storedBytes(page) * PAGE_BYTES / bytes);
            done += bytes;
        }
        request.fua = fua;
        note(TraceOperation.WRITE, offset, length);
    }

    @Override
    public void zero(long offset, long length, boolean fua) throws ExportException {
        inner.zero(offset, length, fua);
        note(TraceOperation.TRIM, offset, length);
    }

    @Override
    public boolean isHole(long offset) {
        return inner.isHole(offset);
    }

    @Override
    public long extentBytes(long offset, long maxBytes) {
        return inner.extentBytes(offset, maxBytes);
    }

    @Override
    public void commit() throws ExportException {
        inner.commit();
        sink.commit();
    }

    @Override
    public void emptyCache() throws ExportException {
        inner.emptyCache();
        note(TraceOperation.FLUSH, 0, 0);
    }

    @Override
    public void flush() throws ExportException {
        inner.flush();
        sink.commit();
    }

    @Override
    public @Nullable PendingFlush startFlush() throws ExportException {
        PendingFlush flush = inner.startFlush();
        sink.commit();
        return flush;
    }

    @Override
    public long completionNanos() {
        return inner.completionNanos();
    }

    @Override
    public @Nullable PendingCompletion pendingCompletion() {
        return inner.pendingCompletion();
    }

    @Override
    public boolean isLate() {
        return inner.isLate();
    }

    @Override
    public boolean isLosingPower() {
        return inner.isLosingPower();
    }

    @Override
    public void losePower() throws ExportException {
        inner.losePower();
    }

    private void note(TraceOperation operation, long offset, long length) {
        request.operation = operation;
        request.offsetBytes = offset;
        request.lengthBytes = length;
        request.timeNanos = System.nanoTime() - startNanos;
        sink.take(request);
        request.fua = false;
        request.storedCount = 0;
    }
}
