package dev.dreamdisk.hfsl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.model.image.HostFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What an application may do around an open {@link Drive}. */
@EnabledOnOs(OS.LINUX)
class SharingTest {
    @TempDir
    Path directory;

    /** Opens an image as the command does, and prints what came of it. */
    static final class Rival {
        public static void main(String[] arguments) {
            try {
                HostFile.open(Path.of(arguments[0]), true).close();
                System.out.println("opened");
            } catch (IOException refused) {
                System.out.println(refused.getMessage());
            }
        }
    }

    /** Does what a test tells it to whenever it is asked for a score. */
    public static final class Meddler implements PlacementPolicy, GcPolicy {
        static Runnable deed = () -> {};

        @Override
        public double score(BlockView block, DataClass data) {
            return score(block);
        }

        @Override
        public double score(BlockView block) {
            deed.run();
            return 0;
        }
    }

    @AfterEach
    void stopMeddling() {
        Meddler.deed = () -> {};
    }

    @Tag("long")
    @Test
    void readingTheFileOrBeingRefusedItLetsNoOtherWriterIn() throws IOException {
        try (Drive drive = create(Map.of())) {
            drive.writePage(0, page(0), Hint.IMPORTANT);
            Files.copy(image(), directory.resolve("copy.img"));
            assertThatThrownBy(() -> Drive.openReadOnly(image())).hasMessageContaining("in use");
            assertThat(rival()).contains("in use");
        }
        assertThat(rival()).isEqualTo("opened");
        try (Drive copy = Drive.openReadOnly(directory.resolve("copy.img"))) {
            assertThat(copy.readPage(0)).isEqualTo(page(0));
        }
    }

    @Test
    void readersShareAnImageAndTheLastOneKeepsWritersOut() throws IOException {
        try (Drive drive = create(Map.of())) {
            drive.writePage(0, page(0), Hint.NONE);
        }
        try (Drive first = Drive.openReadOnly(image())) {
            try (Drive second = Drive.openReadOnly(image())) {
                assertThat(second.readPage(0)).isEqualTo(page(0));
            }
            assertThatThrownBy(() -> Drive.open(image())).hasMessageContaining("in use");
            assertThat(first.readPage(0)).isEqualTo(page(0));
        }
    }

    @Test
    void threadsTakeTurns() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (Drive drive = create(Map.of())) {
            List<Callable<Object>> jobs = new ArrayList<>();
            for (int thread = 0; thread < 4; thread++) {
                int first = 500 * thread;
                jobs.add(() -> {
                    for (int number = first; number < first + 500; number++) {
                        drive.writePage(number, page(number), Hint.NONE);
                        assertThat(drive.readPage(number)).isEqualTo(page(number));
                    }
                    return first;
                });
            }
            for (Future<Object> job : threads.invokeAll(jobs)) {
                job.get();
            }
        } finally {
            threads.shutdown();
        }
        assertHolds(2000);
    }

    @Test
    void anInterruptStopsNothingAndIsKeptForTheCaller() throws IOException {
        Thread.currentThread().interrupt();
        try (Drive drive = create(Map.of())) {
            drive.writePage(0, page(0), Hint.IMPORTANT);
            assertThat(drive.readPage(0)).isEqualTo(page(0));
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertHolds(1);
    }

    @Test
    void aPolicyThatThrowsFailsOneWriteAndLeavesTheImageWhole() throws IOException {
        int[] written = {0};
        try (Drive drive = create(Map.of("wear_leveling", Meddler.class.getName(), "pcm_mode", "off"))) {
            drive.writePage(written[0]++, page(0), Hint.NONE);
            Meddler.deed = () -> {
                throw new ArithmeticException("the policy's own bug");
            };
            assertThatThrownBy(() -> {
                        for (; ; written[0]++) {
                            drive.writePage(written[0], page(written[0]), Hint.NONE);
                        }
                    })
                    .hasMessage("the policy's own bug");
            stopMeddling();
            assertThat(drive.readPage(written[0])).containsOnly(0);
            for (; written[0] < 600; written[0]++) {
                drive.writePage(written[0], page(written[0]), Hint.NONE);
            }
        }
        assertHolds(600);
    }

    @Test
    void aPolicyMayAskItsOwnDriveButNotUseItAndNoWriteIsLost() throws IOException {
        String policy = Meddler.class.getName();
        int[] scores = {0};
        try (Drive drive = create(Map.of("wear_leveling", policy, "gc", policy, "pcm_mode", "off"))) {
            List<ThrowingCallable> questions = List.of(drive::lifeUsed, drive::blocks, () -> drive.locate(0));
            List<ThrowingCallable> uses = List.of(
                    () -> drive.readPage(0),
                    () -> drive.writePage(0, page(1), Hint.NONE),
                    () -> drive.trim(0, 4096),
                    () -> drive.set(Map.of("gc", "greedy")),
                    drive::flush,
                    drive::close);
            Meddler.deed = () -> {
                int turn = scores[0]++;
                assertThatCode(questions.get(turn % questions.size())).doesNotThrowAnyException();
                assertThatIllegalStateException()
                        .isThrownBy(uses.get(turn % uses.size()))
                        .withMessageContaining("a policy may ask");
            };
            for (int number = 0; number < 600; number++) {
                drive.writePage(number, page(number), Hint.NONE);
            }
        }
        assertThat(scores[0]).isGreaterThan(6);
        assertHolds(600);
    }

    @Test
    void aClosedDriveSaysSo() throws IOException {
        Drive drive = create(Map.of());
        drive.close();
        drive.close();
        assertThatThrownBy(() -> drive.readPage(0)).hasMessage("the drive is closed");
    }

    private Drive create(Map<String, String> changes) throws IOException {
        Map<String, String> settings = new HashMap<>(changes);
        settings.put("size", "16M");
        return Drive.create(image(), settings);
    }

    private Path image() {
        return directory.resolve("d.img");
    }

    private void assertHolds(int pages) throws IOException {
        try (Hfsl drive = Images.open(image(), RunOptions.stopped(false))) {
            Drives.assertClean(drive);
            for (int number = 0; number < pages; number++) {
                assertThat(Drives.read(drive, number * 4096L, 4096)).isEqualTo(page(number));
            }
        }
    }

    private String rival() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process rival = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Rival.class.getName(), image().toString())
                .start();
        try (BufferedReader said = rival.inputReader()) {
            return said.readLine();
        } finally {
            rival.onExit().join();
        }
    }

    private static byte[] page(int number) {
        return Drives.data(new SplittableRandom(number), 4096, 0.7);
    }
}
