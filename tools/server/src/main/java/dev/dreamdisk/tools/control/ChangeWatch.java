package dev.dreamdisk.tools.control;

import java.io.IOException;
import java.util.BitSet;

/**
 * Follows the changes to an image's file, in the pieces of {@code WatchedFile}, and can stop them for a moment.
 */
public interface ChangeWatch {
    /** A server ends a hold by itself after this long. The kernel's client sends its requests again after 10 s. */
    long MAX_HOLD_MILLIS = 2000;

    /** The watch for an image that is locked against writers, and so never changes. */
    ChangeWatch UNCHANGING = new ChangeWatch() {
        @Override
        public BitSet changes(boolean hold) {
            return new BitSet();
        }

        @Override
        public boolean release() {
            return true;
        }
    };

    /**
     * The pieces that have changed since the last call; the first call starts the watch. With {@code hold} the file then has
     * every answered write, and stays as it is until {@link #release}.
     */
    BitSet changes(boolean hold) throws IOException;

    /** Ends the hold. Returns false if it had timed out, so that the file may have changed. */
    boolean release() throws IOException;

    /** Ends any hold, and the watch. Closing its {@link Control} does that for a remote one. */
    default void end() {}
}
