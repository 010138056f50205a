package dev.dreamdisk.tools.trace;

/** One request of a trace. It is filled again for each request, so reading allocates nothing. */
public final class TraceRequest {
    /** The pages whose compressed sizes a record gives. */
    public static final int PAGE_BYTES = 4096;

    public TraceOperation operation = TraceOperation.FLUSH;

    /** The device's place in the order of first appearance. */
    public int device;

    public long offsetBytes;
    public long lengthBytes;

    /** The time since the start of the trace. In a loaded trace it never decreases. */
    public long timeNanos;

    /** Force unit access: the write is durable when it is answered. */
    public boolean fua;

    /** A flush comes before this request. */
    public boolean flushFirst;

    /** How many of {@link #storedBytes} apply. It is 0 except for the writes of a record. */
    public int storedCount;

    /** The compressed size of each aligned 4096-byte page that the write touches, in order. */
    public short[] storedBytes = {};

    /** The point in the request's life at which the trace shows it. */
    public BlockEvent event = BlockEvent.ISSUE;

    public void clear() {
        offsetBytes = 0;
        lengthBytes = 0;
        fua = false;
        flushFirst = false;
        storedCount = 0;
        event = BlockEvent.ISSUE;
    }

    /** Copies all but the stored sizes. */
    public void setFrom(TraceRequest other) {
        operation = other.operation;
        device = other.device;
        offsetBytes = other.offsetBytes;
        lengthBytes = other.lengthBytes;
        timeNanos = other.timeNanos;
        fua = other.fua;
        flushFirst = other.flushFirst;
        event = other.event;
    }

    /** Makes room for {@code count} stored sizes, and forgets the earlier ones. */
    public void setStoredCount(int count) {
        storedCount = count;
        if (storedBytes.length < count) {
            storedBytes = new short[Math.max(count, 2 * storedBytes.length)];
        }
    }
}
