package dev.dreamdisk.model.image;

import java.io.IOException;

/** A sync that has been started. Only the thread that started it may ask, and that is unparked when it ends. */
public interface PendingSync {
    /** One that has succeeded already. */
    PendingSync DONE = new PendingSync() {
        @Override
        public boolean isDone() {
            return true;
        }

        @Override
        public void await() {}
    };

    /** Whether it has ended, well or not. */
    boolean isDone();

    /** Waits for its end, and throws if it failed. */
    void await() throws IOException;
}
