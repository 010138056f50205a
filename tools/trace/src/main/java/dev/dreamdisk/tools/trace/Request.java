package dev.dreamdisk.tools.trace;

/** One request of a trace. Its owner, one thread, has it filled again for each request. */
public final class Request {
    /** The pages whose compressed sizes a record gives. */
    public static final int PAGE_BYTES = 4096;

    public Operation operation = Operation.FLUSH;

    /** The device's place in the order of first appearance. */
    public int device;

    public long offsetBytes;
    public long lengthBytes;

    /** Since the start of the trace. Once that is loaded, it never decreases. */
    public long timeNanos;

    /** Force unit access: the write is durable when it is answered. */
    public boolean fua;

    /** A flush comes before this request. */
    public boolean flushFirst;

    /** How many of {@link #storedBytes} apply. It is 0 except for the writes of a record. */
    public int storedCount;

    /** The compressed size of each aligned 4096-byte page that the write touches, in order. */
    public short[] storedBytes = {};

    /** Where in its life the trace shows it. */
    public Event event = Event.ISSUE;

    void clear() {
        offsetBytes = 0;
        lengthBytes = 0;
        fua = false;
        flushFirst = false;
        storedCount = 0;
        event = Event.ISSUE;
    }

    /** Copies all but the stored sizes. */
    public void setFrom(Request other) {
        operation = other.operation;
        device = other.device;
        offsetBytes = other.offsetBytes;
        lengthBytes = other.lengthBytes;
        timeNanos = other.timeNanos;
        fua = other.fua;
        flushFirst = other.flushFirst;
        event = other.event;
    }

    /** Makes room for so many sizes, and forgets the earlier ones. */
    public void setStoredCount(int count) {
        storedCount = count;
        if (storedBytes.length < count) {
            storedBytes = new short[Math.max(count, 2 * storedBytes.length)];
        }
    }
}
