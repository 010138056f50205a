package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Page;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples of the README and the reference, from the package. */
@Tag("long")
class ManualIT {
    private static final Page README = new Page("README.md");

    private static Installed installed;

    @TempDir
    Path directory;

    @BeforeAll
    static void install(@TempDir Path root) throws Exception {
        installed = Installed.under(root);
    }

    static Stream<Page> pagesWithExamples() throws IOException {
        return Page.all().stream()
                .filter(page -> page.path().matches("docs/(?!walkthroughs).*")
                        && !page.texts("sh", "").isEmpty());
    }

    @ParameterizedTest
    @MethodSource("pagesWithExamples")
    void aPagesExamplesRunInTurn(Page page) throws Exception {
        String script = String.join("", page.texts("sh", ""));
        Require.tools(Stream.of("fio", "nbdinfo", "jq", "parallel", "curl", "promtool")
                .filter(script::contains)
                .toArray(String[]::new));
        Cli.run("create", directory.resolve("scratch.img"), "--size=16M").ok();
        Files.writeString(directory.resolve("trace.csv"), SmallTrace.random(40));
        page.saveFiles(directory);
        assertThat(installed.run(directory, "set -o pipefail\n" + script).err()).doesNotContain("WARN", "Exception");
    }

    @Test
    void theReadmesMeasurementGivesWhatItShows() throws Exception {
        Result result = installed.run(directory, README.texts("sh", "").get(1).replace("./dreamdisk", "dreamdisk"));
        Shown.assertFigures(
                README.texts("text", "").get(1), result.out(), 15, "Life ([\\d.]+) years", "app.log ([\\d.]+) MiB");
    }

    @Test
    void theExampleFilesThatPagesNameAreThere() throws Exception {
        Path examples =
                Path.of(installed.run(directory, "dreamdisk --examples").out().strip());
        List<Path> named = Page.all().stream()
                .flatMap(page -> Pattern.compile("--examples\\)/([\\w./-]+)")
                        .matcher(page.text())
                        .results())
                .map(found -> examples.resolve(found.group(1)))
                .toList();
        assertThat(examples).startsWith(installed.root());
        assertThat(named).isNotEmpty().allMatch(Files::exists);
    }

    @Test
    void anUnknownJobIsRefusedWithTheKnownOnes() throws Exception {
        assertThat(installed.run(directory, "dreamdisk serve d.img --size 16M --run 'fio-job nope' || echo status $?"))
                .satisfies(result -> assertThat(result.out()).isEqualTo("status 2\n"))
                .satisfies(result -> assertThat(result.err()).contains("no job 'nope'", "database desktop"));
    }

    @Test
    void everyBundledLibraryHasItsLicence() throws IOException {
        String copyright = Files.readString(installed.root().resolve("usr/share/doc/dreamdisk/copyright"));
        try (Stream<Path> files = Files.list(installed.root().resolve("usr/lib/dreamdisk/lib"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.matches("(?!dream|hfsl|nand-pcm|nbd-|tools-).*\\.jar")))
                    .hasSizeGreaterThan(20)
                    .allMatch(copyright::contains);
        }
        assertThat(copyright)
                .contains(
                        "Apache License",
                        "Eclipse Public License",
                        "Permission is hereby granted",
                        "Redistributions in binary form")
                .contains("INRIA", "Apache Commons Compress")
                .doesNotContain("${");
    }
}
