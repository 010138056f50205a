package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No command destroys a user's file, or lets a name steer the terminal. */
class UsersFilesTest {
    @TempDir
    Path directory;

    private Path image;
    private Path trace;

    @BeforeEach
    void makeInputs() throws IOException {
        image = directory.resolve("d.img");
        Cli.run("create", image, "--size=16M").ok();
        trace = write("trace.csv", SmallTrace.random(1));
    }

    @Test
    void aReportReplacesOnlyAReport() throws IOException {
        String own = "<!doctype html>\n<html lang=\"en\"><head><title>Notes - dreamdisk</title></head></html>";
        Path page = write("index.html", own);
        Cli.run("report", image, "-o", page).refused(1, "is not a report");
        Cli.run("replay", trace, "--report", page).refused(1, "is not a report");
        assertThat(page).hasContent(own);

        // This is how the pages of release 0.1.0 begin.
        Path report = write("report.html", """
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">\
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">\
                <title>d.img - dreamdisk</title><style>
                """);
        Cli.run("report", image, "-o", report).ok();
        Cli.run("replay", trace, "--size=16M", "--report", report).ok();
        assertThat(report).content().contains("trace.csv");
    }

    @Test
    void aSeriesReplacesOnlyASeries() throws IOException {
        Path table = write("lab.csv", "run,sample,weight\n1,1,0.5\n");
        Cli.run("replay", trace, "--series", table).refused(1, "is not a series");
        assertThat(table).content().contains("weight");

        Path series = directory.resolve("series.csv");
        Cli.run("replay", trace, "--size=16M", "--set=gc=greedy,cost-benefit", "--series", series)
                .ok();
        Cli.run("replay", trace, "--size=16M", "--series", series).ok();
        assertThat(series).content().doesNotContain("greedy");
    }

    @Test
    void anOutputIsNeverAnInput() throws IOException {
        Path report = directory.resolve("report.html");
        Cli.run("report", image, "-o", report).ok();
        Path alias = Files.createSymbolicLink(directory.resolve("alias"), report);
        Cli.run("replay", trace, "--sample", alias, "--report", report).refused(2, "also an input");
    }

    /** Major 0 has no driver, so the node leads to no disk. */
    @Test
    void anOutputIsNeverABlockDevice() throws Exception {
        Require.that(Shell.run(directory, "mknod", "disk", "b", "0", "1").status() == 0, "mknod needs root");
        Cli.run("report", image, "-o", directory.resolve("disk")).refused(1, "is a block device");
    }

    @Test
    void controlCharactersInNamesReachNoOutput() throws IOException {
        String name = "a\033[2J\177\r";
        Path drive = Files.move(image, directory.resolve(name + ".img"));
        Path requests = Files.move(trace, directory.resolve(name + ".csv"));
        Result replay = Cli.run("replay", requests, "--size=16M", "--json").ok();
        assertThat(replay.json().at("/trace/name").asText()).contains(name);
        Path results = write(name + ".json", replay.out());
        for (Result result : List.of(
                replay,
                Cli.run("replay", requests, "--size=16M").ok(),
                Cli.run("report", results, "--csv").ok(),
                Cli.run("report", results, "--json").ok(),
                Cli.run("wear", drive).ok(),
                Cli.run("wear", drive, "--prometheus").ok(),
                Cli.run("check", drive).ok(),
                Cli.run("copy", drive, directory.resolve(name + ".copy")).ok(),
                Cli.run("report", drive, "-o", directory.resolve(name + ".html"))
                        .ok(),
                Cli.run("wear", name + "\u009b\u202e"))) {
            assertThat(result.out() + result.err()).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
        }
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }
}
