package dev.dreamdisk.model.image;

import java.io.IOException;

/** A sync that has been started. Any thread may wait for it, and the one that started it is unparked when it ends. */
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
