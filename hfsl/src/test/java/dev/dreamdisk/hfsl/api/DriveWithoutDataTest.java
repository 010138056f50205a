package dev.dreamdisk.hfsl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriveWithoutDataTest {
    /** One die, which reads a page in 50 us and programs it in 500. The page takes 10 us on the bus. */
    private static final String ONE_DIE =
            "profile=conventional cell=slc channels=1 read_lsb_us=50 program_lsb_us=500 bus_mb_s=409.6";

    private final List<Completion> ended = new ArrayList<>();

    /** Fails at page 7. */
    public static final class Failing implements StreamPolicy {
        @Override
        public int streams() {
            return 1;
        }

        @Override
        public int written(int page, Hint hint, PageHistory history) {
            return page == 7 ? 1 : 0;
        }

        @Override
        public int moved(int page, PageHistory history) {
            return 0;
        }
    }

    /** The second read waits 40 us for the first, and the third comes when the die is idle again. */
    @Test
    void aRequestArrivesAtItsTimeAndWaitsForThoseBeforeIt() throws IOException {
        try (Drive drive = filled()) {
            for (double micros : new double[] {1000, 1020, 2000}) {
                drive.arriveAt(micros * 1e-6);
                drive.read(8192, 4096);
            }
            assertThat(drive.finish()).isCloseTo(2060e-6, within(1e-12));
            assertThat(drive.statsSinceMark().meanLatencyMicros(RequestKind.READ))
                    .isCloseTo(220 / 3.0, within(1e-6));
        }
        assertThat(ended)
                .map(DriveWithoutDataTest::describe)
                .containsExactly(
                        "READ 8192+4096 at 1000 took 60",
                        "READ 8192+4096 at 1020 took 100",
                        "READ 8192+4096 at 2000 took 60");
    }

    @Test
    void withoutTimesRequestsFollowEachOtherOrKeepADepth() throws IOException {
        try (Drive drive = filled()) {
            drive.read(0, 4096);
            drive.read(0, 4096);
            drive.keepInFlight(2);
            drive.read(0, 4096);
            drive.read(0, 4096);
        }
        assertThat(ended)
                .map(DriveWithoutDataTest::describe)
                .containsExactly(
                        "READ 0+4096 at 0 took 60",
                        "READ 0+4096 at 60 took 60",
                        "READ 0+4096 at 60 took 120",
                        "READ 0+4096 at 120 took 120");
    }

    /** Suspension and dispatches each leave a request's end open until later ones have come. */
    @ParameterizedTest
    @ValueSource(strings = {"profile=nvme size=64M write_cache=0", "command_us=200", "profile=sata size=64M"})
    void everyRequestIsReportedOnceAndLookingChangesNothing(String settings) throws IOException {
        DriveStats unwatched = mixedLoad(settings, false);
        List<Completion> first = List.copyOf(ended);
        ended.clear();
        assertThat(mixedLoad(settings, true).counts()).isEqualTo(unwatched.counts());
        assertThat(ended).isEqualTo(first).hasSize(2000);
        for (RequestKind kind : RequestKind.values()) {
            assertThat(ended.stream()
                            .filter(done -> done.kind() == kind)
                            .mapToDouble(Completion::latencyMicros)
                            .average()
                            .orElseThrow())
                    .isCloseTo(unwatched.meanLatencyMicros(kind), within(0.04));
        }
    }

    @Test
    void aListenerMayMakeTheNextRequestAsOftenAsItLikes() throws IOException {
        try (Drive drive = filled()) {
            drive.onCompletion(done -> {
                try {
                    if (ended.add(done) && ended.size() < 20_000) {
                        drive.read(0, 4096);
                    }
                } catch (DriveException failure) {
                    throw new AssertionError(failure);
                }
            });
            drive.read(0, 4096);
            assertThat(drive.finish()).isCloseTo(20_000 * 60e-6, within(1e-6));
        }
    }

    @Test
    void pagesCompressAsTheCallerSays() throws IOException {
        try (Drive drive = Drive.withoutData(settings("pcm_mode=off"), page -> page < 2 ? 1024 : 3072)) {
            drive.write(0, 4 * 4096, Hint.NONE);
            drive.flush();
            assertThat(drive.stats().count("nand.bytes_stored")).isEqualTo(2 * 1024 + 2 * 3072);
        }
    }

    @Test
    void itRefusesWhatItCannotAnswer(@TempDir Path directory) throws IOException {
        try (Drive drive = filled();
                Drive image = Drive.create(directory.resolve("d.img"), settings(""))) {
            drive.arriveAt(2);
            for (double seconds : new double[] {1, Double.NaN, Double.POSITIVE_INFINITY}) {
                assertThatIllegalArgumentException().isThrownBy(() -> drive.arriveAt(seconds));
            }
            assertThatIllegalArgumentException().isThrownBy(() -> drive.keepInFlight(0));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> drive.stats().count("gc_pages"))
                    .withMessageContaining("nand.gc_pages");
            assertThatIllegalArgumentException().isThrownBy(() -> drive.stats().latencyMicros(RequestKind.READ, 99));
            assertThatIllegalArgumentException().isThrownBy(() -> drive.stats().latencyMicros(RequestKind.FLUSH, 1));
            assertThatIllegalStateException().isThrownBy(() -> drive.readPage(0));
            assertThatIllegalStateException().isThrownBy(() -> drive.cutPower(1));
            assertThatIllegalStateException().isThrownBy(() -> image.arriveAt(1));
            assertThatIllegalStateException().isThrownBy(() -> image.write(0, 4096, Hint.NONE));
        }
    }

    @Test
    void afterItsPolicyFailsItDoesNotCarryOnAsABlankDrive() throws IOException {
        try (Drive drive = Drive.withoutData(settings("pcm_mode=off separation=" + Failing.class.getName()))) {
            assertThatIllegalStateException().isThrownBy(() -> drive.write(0, 8 * 4096, Hint.NONE));
            assertThatIllegalStateException().isThrownBy(drive::stats).withMessageContaining("make a new one");
        }
    }

    private DriveStats mixedLoad(String settings, boolean looking) throws IOException {
        try (Drive drive = Drive.withoutData(settings(settings))) {
            drive.onCompletion(ended::add);
            drive.keepInFlight(16);
            SplittableRandom random = new SplittableRandom(1);
            for (int request = 0; request < 2000; request++) {
                long offset = 16384L * random.nextInt(100);
                if (request % 100 == 99) {
                    drive.flush();
                } else if (random.nextBoolean()) {
                    drive.write(offset, 16384, Hint.NONE);
                } else {
                    drive.read(offset, 4096);
                }
                if (looking) {
                    drive.stats();
                }
            }
            drive.finish();
            return drive.stats();
        }
    }

    private Drive filled() throws IOException {
        Drive drive = Drive.withoutData(settings(ONE_DIE));
        drive.write(0, 1 << 20, Hint.NONE);
        drive.mark();
        drive.onCompletion(ended::add);
        return drive;
    }

    private static Map<String, String> settings(String words) {
        Map<String, String> settings = new HashMap<>();
        for (String word : ("size=16M " + words).strip().split(" ", -1)) {
            settings.put(word.split("=", 2)[0], word.split("=", 2)[1]);
        }
        return settings;
    }

    private static String describe(Completion done) {
        return done.kind() + " " + done.offset() + "+" + done.length() + " at "
                + Math.round(done.arrivalSeconds() * 1e6) + " took " + Math.round(done.latencyMicros());
    }
}
