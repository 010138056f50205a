package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the kernel that a thread serves a block device. Otherwise, when memory is short, the kernel may make that
 * thread wait for dirty pages to be written, which only that thread can do.
 */
public final class IoFlusher {
    private static final Logger LOG = LoggerFactory.getLogger(IoFlusher.class);
    private static final int PR_SET_IO_FLUSHER = 57;
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private IoFlusher() {}

    /** Marks the calling thread and the threads that it starts later. A failure is logged once. */
    public static void markThread() {
        try {
            Native.call("PR_SET_IO_FLUSHER", libc -> libc.prctl(PR_SET_IO_FLUSHER, 1, 0, 0, 0));
        } catch (IOException e) {
            if (!WARNED.getAndSet(true)) {
                LOG.warn(
                        "{}; the device can deadlock when memory is short, unless the server has CAP_SYS_RESOURCE"
                                + " on Linux 5.6 or later",
                        e.getMessage());
            }
        }
    }
}
