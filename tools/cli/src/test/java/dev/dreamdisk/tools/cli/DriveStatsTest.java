package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.SampleData;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java API's figures, beside those of the commands. */
class DriveStatsTest {
    @TempDir
    Path directory;

    /**
     * Each write of 1 KiB programs a page of 4 KiB, in 10 us on the bus and 500 on the die. Each read takes 50 and 10.
     */
    @Test
    void theyAreWhatTheRequestsComeToByHand() throws IOException {
        Map<String, String> settings = Map.of(
                "size", "16M",
                "profile", "conventional",
                "cell", "slc",
                "read_lsb_us", "50",
                "program_lsb_us", "500",
                "bus_mb_s", "409.6");
        try (Drive drive = Drive.create(directory.resolve("d.img"), settings)) {
            drive.writePage(100, new byte[4096], Hint.NONE);
            drive.mark();
            for (int page = 0; page < 10; page++) {
                drive.write(4096L * page, ByteBuffer.allocate(1024), Hint.NONE);
                drive.readPage(page);
            }
            DriveStats stats = drive.statsSinceMark();
            drive.readPage(0);

            assertThat(stats.counts())
                    .containsEntry("host.reads", 10L)
                    .containsEntry("host.bytes_written", 10_240L)
                    .containsEntry("nand.bytes_programmed", 40_960L);
            assertThat(stats.writeAmplification()).isEqualTo(4);
            assertThat(drive.stats().writeAmplification()).isEqualTo(11 * 4 / 14.0);
            assertThat(stats.meanLatencyMicros(RequestKind.WRITE)).isCloseTo(510, within(0.1));
            assertThat(stats.meanLatencyMicros(RequestKind.READ)).isCloseTo(60, within(0.1));
            assertThat(stats.latencyMicros(RequestKind.READ, 0.99)).isCloseTo(60, withinPercentage(3.2));
        }
    }

    @Test
    void theyAreThoseOfWear() throws IOException {
        Path image = directory.resolve("d.img");
        byte[] text = SampleData.text(1 << 16);
        try (Drive drive = Drive.create(image, Map.of("size", "16M"))) {
            SplittableRandom random = new SplittableRandom(1);
            for (int round = 0; round < 200; round++) {
                if (round == 50) {
                    drive.mark();
                }
                drive.write(4096L * random.nextInt(200), ByteBuffer.wrap(text, 0, 512 << round % 8), Hint.NONE);
                drive.read(4096L * random.nextInt(200), 4096 << round % 3);
            }
            drive.flush();
        }
        JsonNode life = Cli.run("wear", image, "--json").ok().json();
        JsonNode span = Cli.run("wear", image, "--json", "--since-mark").ok().json();
        try (Drive drive = Drive.openReadOnly(image)) {
            assertSame(drive.stats(), life);
            assertSame(drive.statsSinceMark(), span);
        }
    }

    /** Only here can the times be compared, as an image's clocks run while it is open. */
    @Test
    void aDriveWithoutDataGivesWhatReplayDoes() throws IOException {
        StringBuilder trace = new StringBuilder();
        try (Drive drive = Drive.withoutData(Map.of("size", "16M", "profile", "conventional", "cell", "slc"))) {
            SplittableRandom random = new SplittableRandom(1);
            for (int index = 0; index < 7000; index++) {
                int page = index < 4096 ? index : random.nextInt(4096);
                boolean read = index >= 4096 && index % 4 == 0;
                trace.append(SmallTrace.line(page, read ? 'r' : 'w', index / 8));
                drive.arriveAt(Math.floorDiv(index, 8) * 10_000_000L * 1e-9);
                if (read) {
                    drive.read(4096L * page, 4096);
                } else {
                    drive.write(4096L * page, 4096, Hint.NONE);
                }
            }
            drive.finish();
            Path file = Files.writeString(directory.resolve("t.spc"), trace);
            JsonNode replayed = Cli.run("replay", file, "--json", "--profile=conventional", "--set=cell=slc")
                    .ok()
                    .json();
            DriveStats stats = drive.stats();
            assertThat(stats.count("nand.gc_pages")).isPositive();
            assertSame(stats, replayed);
            assertThat(stats.iops()).isEqualTo(replayed.at("/timing/iops").asDouble());
            assertThat(stats.modelledSeconds())
                    .isEqualTo(replayed.at("/timing/seconds").asDouble());
            // Here the clock has moved on to the last request's end.
            assertThat(stats.deviceSeconds())
                    .isCloseTo(replayed.get("device_seconds").asDouble(), within(0.1));
        }
    }

    private static void assertSame(DriveStats stats, JsonNode json) {
        Map<String, Double> figures = new HashMap<>();
        stats.counts().forEach((key, count) -> figures.put(key, (double) count));
        // The JSON has these only where there is a filesystem.
        figures.entrySet().removeIf(figure -> figure.getKey().startsWith("filesystem.") && figure.getValue() == 0);
        figures.put("nand.write_amplification", stats.writeAmplification());
        figures.put("nand.total_amplification", stats.totalAmplification());
        figures.put("nand.compression_ratio", stats.compressionRatio());
        figures.put("nand.stress", stats.stress());
        Map.of(RequestKind.READ, "read", RequestKind.WRITE, "write", RequestKind.FLUSH, "flush")
                .forEach((kind, name) -> {
                    String key = "timing." + name + "_latency_us.";
                    figures.put(key + "mean", stats.meanLatencyMicros(kind));
                    figures.put(key + "max", stats.maxLatencyMicros(kind));
                    if (kind != RequestKind.FLUSH) {
                        Map.of("p50", 0.5, "p99", 0.99, "p999", 0.999)
                                .forEach((quantile, share) ->
                                        figures.put(key + quantile, stats.latencyMicros(kind, share)));
                    }
                });
        assertThat(figures)
                .allSatisfy((key, figure) -> assertThat(
                                json.requiredAt("/" + key.replace('.', '/')).asDouble())
                        .as(key)
                        .isEqualTo(figure));
    }
}
