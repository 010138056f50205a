package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Udev opens a device after every change to it, and the driver counts any open device as in use. */
final class Udev {
    /** Exists while udev has events to handle. */
    private static final Path QUEUE = Path.of("/run/udev/queue");

    private static final Duration ROUND = Duration.ofSeconds(5);
    private static final int MAX_ROUNDS = 12;

    private Udev() {}

    /** Whether the condition came to hold in the time that udev, or another brief user, needs to let go. */
    static boolean awaitSettled(Poll.Check condition) throws IOException {
        return awaitSettled(condition, QUEUE, ROUND);
    }

    static boolean awaitSettled(Poll.Check condition, Path queue, Duration roundLength) throws IOException {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (Poll.until(roundLength, condition)) {
                return true;
            }
            if (!Files.exists(queue)) {
                break;
            }
        }
        return condition.holds();
    }
}
