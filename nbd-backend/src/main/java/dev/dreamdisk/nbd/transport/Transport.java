package dev.dreamdisk.nbd.transport;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A byte stream over a non-blocking socket. No call waits. */
public interface Transport extends Closeable {
    /** Reads what has arrived, or gives -1 at the end. */
    int read(ByteBuffer into) throws IOException;

    /** Takes as much of {@code count} buffers as there is room for. None of them may be empty. */
    void write(ByteBuffer[] buffers, int first, int count) throws IOException;

    /** Sends on what it has taken, and tells whether all of it is out. */
    boolean flush() throws IOException;

    /**
     * Whether the transport buffers nothing. If so, one thread may write while another reads, and a short read has
     * emptied the socket.
     */
    boolean isStateless();
}
