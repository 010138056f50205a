package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RequestRingTest {
    @TempDir
    Path directory;

    /** A missing fence shows only on a weakly ordered processor, and there only by chance. */
    @Test
    @Tag("long")
    void workThatComesJustAsTheThreadFallsAsleepWakesIt() throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        try (LocalServer server = new LocalServer(directory.resolve("s"), new MemoryExport())) {
            for (int round = 0; round < 2000; round++) {
                long busyNanos = server.server.submit(System::nanoTime).get(2, TimeUnit.MINUTES);
                long dueNanos = busyNanos + RequestRing.SPIN_NANOS + random.nextInt(-2000, 5000);
                while (System.nanoTime() - dueNanos < 0) {
                    Thread.onSpinWait();
                }
            }
        }
    }
}
