package dev.dreamdisk.nbd.export;

/** When a request may be answered, where the export cannot tell yet. Only the ring's thread asks. */
public interface PendingCompletion {
    /** They become known in the order of their requests. */
    boolean isKnown();

    /** The {@link System#nanoTime} of the answer if it is known, and otherwise one at which to ask again. */
    long nanos();
}
