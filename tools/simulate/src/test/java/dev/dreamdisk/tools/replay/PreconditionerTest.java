package dev.dreamdisk.tools.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.SteadyTable;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.harness.TestSettings;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreconditionerTest {
    /**
     * Greedy GC over blocks of B pages costs A(r (1 + 1/2B)) / (1 + 1/2B), where A(r) = 1 / (1 - u) and u = e^(-r (1 - u))
     * (Desnoyers, SYSTOR 2012). With r = 1.28 and B = 128, u is 0.5918 and the cost 2.44. A state with the wrong shares
     * would swing about that in its first lap.
     */
    @Test
    void aConstructedDriveCostsTheClosedFormFromItsFirstWrites() throws IOException {
        Hfsl drive = drive("profile=conventional size=512M");
        assertThat(preconditioner(drive).construct()).isTrue();
        SplittableRandom random = new SplittableRandom(7);
        for (int eighth = 0; eighth < 8; eighth++) {
            assertThat(amplification(drive, random, 0.125, false)).isCloseTo(2.44, withinPercentage(2));
        }
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"profile=mlc, false", "profile=conventional, true", "profile=sata, false", "separation=adaptive, false"
    })
    void itsFirstOverwriteCostsWhatThatOfAWrittenDriveDoes(String settings, boolean skewed) throws IOException {
        Hfsl written = drive(settings + " size=384M");
        preconditioner(written).write();
        Hfsl constructed = drive(settings + " size=384M");
        assertThat(preconditioner(constructed).construct()).isTrue();
        assertThat(amplification(constructed, new SplittableRandom(7), 1, skewed))
                .isCloseTo(amplification(written, new SplittableRandom(7), 1, skewed), withinPercentage(2));
    }

    /** The pages that a fill leaves in order share pages of the map, so moving them costs too little. */
    @Tag("long")
    @Test
    void aSmallDriveWithItsMapInSlcCostsAtOnceWhatItDoesMuchLater() throws IOException {
        Hfsl written = drive("profile=emmc size=128M");
        preconditioner(written).write();
        SplittableRandom random = new SplittableRandom(7);
        amplification(written, random, 3, false);
        Hfsl drive = drive("profile=emmc size=128M");
        preconditioner(drive).run();
        assertThat(amplification(drive, random, 1, false))
                .isCloseTo(amplification(written, random, 1, false), withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"profile=mlc size=16M", "profile=sata size=70M", "profile=emmc size=16M", "spare=0.01 size=33M"})
    void theLayoutHoldsEveryPageAndCountsEachProgram(String settings) throws IOException {
        Hfsl drive = drive(settings);
        SteadyTable.of(drive.settings(), page -> Integer.MAX_VALUE)
                .orElseThrow()
                .copy()
                .giveTo(drive);
        assertThat(drive.isHole(0)).isFalse();
        assertThat(drive.extentBytes(0, drive.sizeBytes())).isEqualTo(drive.sizeBytes());
        assertThat(drive.status().total().totalAmplification()).isEqualTo(1);
        assertThat(drive.status().wear().peCycles().mean()
                        * drive.settings().geometry().wordlines())
                .isCloseTo((double) drive.inspect().count(Counter.WORDLINES_PROGRAMMED), withinPercentage(1e-6));
        drive.age(0, 1);
        amplification(drive, new SplittableRandom(7), 0.2, false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "profile=microsd-basic",
                "profile=emmc-pslc",
                "map_cache=16K",
                "separation=dac",
                "packing=dense",
                "rated_cycles=20"
            })
    void aDriveWithAnotherSteadyStateIsLeftBlank(String settings) throws IOException {
        Hfsl drive = new TracedDrive(TestSettings.of(settings + " size=64M"), page -> 1000).drive();
        SteadyTables tables = new SteadyTables(PageData.ofRatio(0.25), List.of(drive.settings()));
        assertThat(new Preconditioner(drive, tables).construct()).isFalse();
        assertThat(drive.isBlank()).isTrue();
    }

    /** Each drive needs over 48 MiB of heap. */
    @ParameterizedTest
    @CsvSource({"100, 2", "48, 4"})
    void runsShareAStateIfTheHeapHasRoomAndDoAsTheyWouldAlone(long spareMib, int builds) throws IOException {
        List<Settings> runs = Stream.of("gc=greedy", "gc=cost-benefit erase_us=9000", "pcm_mode=off", "coding=plain")
                .map(words -> TestSettings.of("size=32M " + words))
                .toList();
        AtomicInteger built = new AtomicInteger();
        SteadyTables tables = new SteadyTables(
                settings -> {
                    built.incrementAndGet();
                    return () -> Integer.MAX_VALUE;
                },
                runs,
                spareMib << 20);
        for (Settings run : runs) {
            Hfsl sharing = new TracedDrive(run).drive();
            new Preconditioner(sharing, tables).construct();
            amplification(sharing, new SplittableRandom(7), 0.5, false);
            Hfsl alone = new TracedDrive(run).drive();
            preconditioner(alone).construct();
            amplification(alone, new SplittableRandom(7), 0.5, false);
            assertThat(sharing.status().total())
                    .usingRecursiveComparison()
                    .isEqualTo(alone.status().total());
        }
        assertThat(built).hasValue(builds);
    }

    private static Preconditioner preconditioner(Hfsl drive) {
        return new Preconditioner(drive, new SteadyTables(PageData.ofRatio(1), List.of(drive.settings())));
    }

    private static Hfsl drive(String settings) throws IOException {
        return new TracedDrive(TestSettings.of(settings)).drive();
    }

    /** Writes a share of the drive. Skewed writes put 90% on a tenth of the pages. */
    private static double amplification(Hfsl drive, SplittableRandom random, double share, boolean skewed)
            throws IOException {
        drive.mark();
        long pages = drive.sizeBytes() / drive.pageBytes();
        for (int write = 0; write < share * (double) pages; write++) {
            long page = random.nextLong(skewed && random.nextInt(9) > 0 ? pages / 10 : pages);
            drive.write(page * drive.pageBytes(), drive.pageBytes(), null, null, Hint.NONE, false);
        }
        return drive.status().sinceMark().totalAmplification();
    }
}
