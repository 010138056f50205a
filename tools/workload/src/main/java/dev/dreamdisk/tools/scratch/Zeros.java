package dev.dreamdisk.tools.scratch;

import java.nio.ByteBuffer;

/** Zeros are neither logged nor copied: mkfs and preallocation write a great many. */
public final class Zeros {
    public static final int PAGE_BYTES = 4096;

    private static final ByteBuffer PAGE = ByteBuffer.allocate(PAGE_BYTES);

    private Zeros() {}

    /** At most a page of them, which the caller must not change. */
    public static ByteBuffer of(int bytes) {
        return PAGE.slice(0, bytes);
    }

    public static boolean fill(ByteBuffer data) {
        for (int at = data.position(); at < data.limit(); at += PAGE_BYTES) {
            int bytes = Math.min(PAGE_BYTES, data.limit() - at);
            if (data.slice(at, bytes).mismatch(of(bytes)) >= 0) {
                return false;
            }
        }
        return true;
    }
}
