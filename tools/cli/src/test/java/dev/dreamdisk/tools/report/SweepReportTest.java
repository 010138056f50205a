package dev.dreamdisk.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two runs of 40 writes, whose figures are replaced by known ones. */
class SweepReportTest {
    private static String page;

    @TempDir
    static Path directory;

    @BeforeAll
    static void report() throws IOException {
        Path trace = Files.writeString(
                directory.resolve("trace"),
                IntStream.range(0, 40)
                        .mapToObj(index -> SmallTrace.line(index, 'w', index))
                        .collect(Collectors.joining()));
        JsonNode runs = Cli.run("replay", trace, "--set=ssw=0,1K", "--json", "--series=/dev/null")
                .ok()
                .json();
        for (int run = 0; run < 2; run++) {
            ArrayNode spans = runs.get(run).withObject("/series").putArray("write_amplification");
            ArrayNode sums = runs.get(run).withObject("/series").putArray("cumulative_write_amplification");
            for (int sample = 0; sample < 40; sample++) {
                spans.add(run == 1 ? 4 : sample == 7 ? 60 : 2);
                sums.add(run == 1 ? 40 : 2);
            }
        }
        runs.get(0).withObject("/timing").put("overloaded", true);
        runs.get(0).withObject("/timing/write_latency_us").put("mean", 120);
        ObjectNode writes = runs.get(0).withObject("/latency_cdf/write");
        writes.putArray("us").add(100).add(300).add(700).add(900);
        writes.putArray("share").add(0.9).add(0.995).add(0.9995).add(1);
        Path file = directory.resolve("page.html");
        Cli.run("report", Files.writeString(directory.resolve("runs.json"), runs.toString()), "-o", file)
                .ok();
        page = Files.readString(file);
    }

    @Test
    void oneHighSampleIsCutOffAndSaidToBeButAHighRunIsNot() {
        assertThat(section("Write amplification"))
                .contains("cuts off 1 sample, of 60.", "\"end\">4<")
                .doesNotContain("\"end\">60<");
        assertThat(section("Cumulative write amplification"))
                .contains("\"end\">40<")
                .doesNotContain("cuts off");
    }

    @Test
    void speedHasTheTailsAndNoLatencyWithoutRequests() {
        assertThat(section("Speed").replaceAll("(<[^>]*>)+", "|"))
                .contains(
                        "|mean read|p99 read|p999 read|mean write|p99 write|p999 write|",
                        "(overloaded)|-|-|-|120 us|300 us|700 us|");
    }

    @Test
    void timeIsThatOfArrival() {
        assertThat(section("Free blocks")).contains(">arrival time, ms<");
        assertThat(section("Plots")).contains("fell behind");
    }

    private static String section(String heading) {
        int start = page.indexOf("<h2>" + heading + "</h2>");
        assertThat(start).as(heading).isPositive();
        return page.substring(start, page.indexOf("</section>", start));
    }
}
