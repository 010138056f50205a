package dev.dreamdisk.hfsl.layout;

import java.io.IOException;

/** All that a layout is read through. */
public interface DiskBytes {
    /** Fills the array from an address on. It asks only for bytes that are on the disk. */
    void read(long offset, byte[] into) throws IOException;
}
