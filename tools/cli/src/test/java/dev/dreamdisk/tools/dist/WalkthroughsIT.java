package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Page;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The walk-throughs as they stand, from the package, on real filesystems. */
@Tag("long")
class WalkthroughsIT {
    private static final Page LIFE = new Page("docs/walkthroughs/device-life.md");
    private static final Page FAILURES = new Page("docs/walkthroughs/stack-failures.md");
    private static final Page PLACEMENT = new Page("docs/walkthroughs/placement-idea.md");

    private static Installed installed;

    @TempDir
    Path directory;

    @BeforeAll
    static void install(@TempDir Path root) throws Exception {
        Require.tools("fio", "sqlite3", "mkfs.btrfs");
        installed = Installed.under(root);
    }

    @Test
    void aLoggerFallsShortOfTenYearsUntilItIsMended() throws Exception {
        for (int step = 0; step < 2; step++) {
            Shown.assertFigures(
                    LIFE.texts("text", "").get(step),
                    run(LIFE, step).out(),
                    15,
                    "Life ([\\d.]+) years",
                    "([\\d.]+) GiB a day");
        }
    }

    @Test
    void aProgramThatForgetsFsyncIsCaught() throws Exception {
        assertThat(run(FAILURES, 0).out().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo("Power cut 1 (seed 1) lost nothing that had reached the drive."),
                        line -> assertThat(line).isEqualTo("notrunc,fsync: kept"),
                        line -> assertThat(line).matches("Power cut 2 .* lost [0-9.]+ KiB of the 256 KiB .*"),
                        line -> assertThat(line).isEqualTo("notrunc: LOST"));
    }

    @Test
    void sqliteKeepsEveryRowThroughFiftyCutsThatLoseWrites() throws Exception {
        Result result = run(FAILURES, 1);
        Matcher rows = Pattern.compile("all (\\d+) rows survived").matcher(result.out());
        assertThat(rows.find()).as(result.out()).isTrue();
        assertThat(Integer.parseInt(rows.group(1))).isGreaterThan(50);
        assertThat(result.err())
                .contains("Power cut 50 ")
                .containsPattern("lost [0-9.]+ KiB")
                .doesNotContain("Assertion", "Aborted");
        assertThat(Cli.run("check", directory.resolve("db.img")).ok().out()).contains("clean");
    }

    @Test
    void aScrubRepairsCorruptionAndBadSectors() throws Exception {
        // 8 MiB are 2,048 blocks.
        assertThat(run(FAILURES, 2).out())
                .containsPattern("read_errors: 0 csum_errors: 2048 uncorrectable_errors: 0 corrected_errors: 2\\d{3}\n")
                .containsPattern(
                        "read_errors: 2\\d{3} csum_errors: 0 uncorrectable_errors: \\d{1,3} corrected_errors: 2\\d{3}\n")
                .contains("the second drive alone has the file");
    }

    @Test
    void aPlacementIdeaIsComparedInItsSteadyState() throws Exception {
        PLACEMENT.saveFiles(directory);
        run(PLACEMENT, 0);
        Result result = run(PLACEMENT, 1);
        for (String scheme : new String[] {"off", "com.example.ByAge", "sepbit"}) {
            Shown.assertFigures(PLACEMENT.texts("text", "").get(0), result.out(), 3, scheme + " \\S+ 0 0 ([\\d.]+)");
        }
        assertThat(result.err()).doesNotContain("note:");
        assertThat(directory.resolve("sweep.html")).exists();
    }

    private Result run(Page page, int block) throws Exception {
        return installed.run(directory, page.texts("sh", "").get(block));
    }
}
