package dev.dreamdisk.nbd.export;

/** A flush that runs beside later requests. Flushes end in their order, and each unparks the ring's thread. */
public interface PendingFlush {
    /** Whether {@link #finish} would not have to wait. */
    boolean isDone();

    /** Waits for its end, and throws if it failed. It is called once, between two batches. */
    void finish() throws ExportException;
}
