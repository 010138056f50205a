package dev.dreamdisk.model.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An open file, as the host offers it. Transfers may be short, and move the buffer's position. */
interface Descriptor extends Closeable {
    /** Locks the whole file, for one writer or any number of readers. False if someone else has it. */
    boolean tryLock() throws IOException;

    long size() throws IOException;

    /** False at the end of the file. */
    boolean read(long offset, ByteBuffer into) throws IOException;

    void write(long offset, ByteBuffer from) throws IOException;

    void sync() throws IOException;
}
