package dev.dreamdisk.nbd.harness;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.Preparer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A sparse export of 8 GiB, so that offsets pass 32 bits. Large requests go through its preparer, which inverts their
 * bytes: data that misses a step comes out wrong. Tests override its methods to make them fail. The ring's thread owns
 * the pages.
 */
public class MemoryExport implements Export {
    public static final long SIZE = 8L << 30;
    public static final int PAGE = 4096;

    private static final int PREPARED_FROM_BYTES = 64 << 10;

    /** Each "commit" and "flush" so far. */
    public final List<String> persisted = new CopyOnWriteArrayList<>();

    /** By index. A page is replaced and never changed, so a copy of the map is a snapshot. */
    protected final NavigableMap<Long, byte[]> pages = new TreeMap<>();

    @Override
    public long sizeBytes() {
        return SIZE;
    }

    @Override
    public int preferredBlockBytes() {
        return PAGE;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public Preparer newPreparer() {
        return new Inverter();
    }

    @Override
    public void read(long offset, ByteBuffer into, @Nullable ByteBuffer unfinished) throws ExportException {
        byte[] hole = new byte[PAGE];
        for (int done = 0; done < into.remaining(); ) {
            int from = (int) ((offset + done) % PAGE);
            int bytes = Math.min(PAGE - from, into.remaining() - done);
            into.put(into.position() + done, pages.getOrDefault((offset + done) / PAGE, hole), from, bytes);
            done += bytes;
        }
        if (unfinished != null) {
            invert(into, into);
        }
    }

    @Override
    public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException {
        if (prepared != null) {
            invert(prepared, prepared);
        }
        ByteBuffer source = prepared == null ? data : prepared;
        for (int done = 0; done < data.remaining(); ) {
            int from = (int) ((offset + done) % PAGE);
            int bytes = Math.min(PAGE - from, data.remaining() - done);
            source.get(source.position() + done, renew((offset + done) / PAGE), from, bytes);
            done += bytes;
        }
        if (prepared != null) {
            invert(prepared, prepared);
        }
    }

    @Override
    public void zero(long offset, long length, boolean fua) throws ExportException {
        long end = offset + length;
        for (long index :
                List.copyOf(pages.subMap(offset / PAGE, (end - 1) / PAGE + 1).keySet())) {
            int from = (int) Math.max(0, offset - index * PAGE);
            int to = (int) Math.min(PAGE, end - index * PAGE);
            if (to - from == PAGE) {
                pages.remove(index);
            } else {
                Arrays.fill(renew(index), from, to, (byte) 0);
            }
        }
    }

    @Override
    public boolean isHole(long offset) {
        return !pages.containsKey(offset / PAGE);
    }

    @Override
    public long extentBytes(long offset, long maxBytes) {
        long end = (offset / PAGE + 1) * PAGE;
        while (end - offset < maxBytes && isHole(end) == isHole(offset)) {
            end += PAGE;
        }
        return Math.min(maxBytes, end - offset);
    }

    @Override
    public void commit() throws ExportException {
        persisted.add("commit");
    }

    @Override
    public void flush() throws ExportException {
        persisted.add("flush");
    }

    @Override
    public long completionNanos() {
        return 0;
    }

    private byte[] renew(long index) {
        return pages.compute(index, (same, old) -> old == null ? new byte[PAGE] : old.clone());
    }

    private static void invert(ByteBuffer from, ByteBuffer to) {
        for (int i = 0; i < from.remaining(); i++) {
            to.put(to.position() + i, (byte) ~from.get(from.position() + i));
        }
    }

    /** The preparer. */
    public static class Inverter implements Preparer {
        @Override
        public int preparedBytes(long offset, int length) {
            return length >= PREPARED_FROM_BYTES ? length : 0;
        }

        @Override
        public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
            invert(data, prepared);
        }

        @Override
        public int unfinishedBytes(long offset, int length) {
            return length >= PREPARED_FROM_BYTES ? 1 : 0;
        }

        @Override
        public void finish(ByteBuffer data, ByteBuffer unfinished) throws ExportException {
            invert(data, data);
        }
    }
}
