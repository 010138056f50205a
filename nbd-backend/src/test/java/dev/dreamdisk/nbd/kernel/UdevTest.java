package dev.dreamdisk.nbd.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UdevTest {
    /** Over after one try. */
    private static final Duration INSTANT = Duration.ofNanos(-1);

    @TempDir
    Path directory;

    private int tries;

    @Test
    void aBriefUserIsWaitedForWithoutUdev() throws IOException {
        assertThat(Udev.awaitSettled(() -> ++tries == 3, directory.resolve("queue"), Duration.ofMinutes(1)))
                .isTrue();
    }

    @Test
    void theWaitGoesOnOnlyWhileUdevHasEvents() throws IOException {
        Path queue = Files.createFile(directory.resolve("queue"));
        assertThat(Udev.awaitSettled(() -> ++tries == 8, queue, INSTANT)).isTrue();

        Files.delete(queue);
        tries = 0;
        assertThat(Udev.awaitSettled(() -> ++tries == 8, queue, INSTANT)).isFalse();
    }

    @Test
    void aStuckUdevIsGivenUpOn() throws IOException {
        assertThat(Udev.awaitSettled(() -> ++tries == 100, Files.createFile(directory.resolve("queue")), INSTANT))
                .isFalse();
    }
}
