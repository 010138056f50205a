package dev.dreamdisk.tools.trace;

/** One request of a trace. Its owner, one thread, has it filled again for each request. */
public final class Request {
    public Operation operation = Operation.FLUSH;

    /** The device's place in the order of first appearance. */
    public int device;

    public long offsetBytes;
    public long lengthBytes;

    /** Since the start of the trace. It never decreases. */
    public long timeNanos;

    /** Force unit access: the write is durable when it is answered. */
    public boolean fua;

    /** A flush comes before this request. */
    public boolean flushFirst;
}
