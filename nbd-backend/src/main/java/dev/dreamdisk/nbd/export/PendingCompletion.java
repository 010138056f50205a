package dev.dreamdisk.nbd.export;

/** The time at which a request may be answered, for an export that does not know it yet. */
public interface PendingCompletion {
    /** Completion times become known in the order of their requests. */
    boolean isKnown();

    /** The {@link System#nanoTime} of the answer if it is known, and otherwise one at which to ask again. */
    long nanos();
}
