package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Child;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs on real filesystems. */
@Tag("long")
class MeasureIT {
    private static final String WORKLOADS = Dreamdisk.ROOT + "/tools/cli/src/test/workloads/";

    @TempDir
    Path directory;

    /** TMPDIR, so that whatever is left behind shows. */
    private Path scratch;

    @BeforeEach
    void requireMounts() throws IOException {
        Require.tools("nbdfuse", "sqlite3", "mkfs.ext4", "mkfs.xfs", "mkfs.btrfs");
        Require.that(
                System.getProperty("user.name").equals("root") && Files.exists(Path.of("/dev/fuse")),
                "mounting needs root and FUSE");
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        scratch = Files.createDirectory(directory.resolve("scratch"));
    }

    @AfterEach
    void nothingIsLeft() throws IOException {
        if (scratch != null) {
            assertThat(Files.readString(Path.of("/proc/self/mounts"))).doesNotContain(scratch.toString());
            assertThat(scratch).isEmptyDirectory();
        }
    }

    @Test
    void aCommitForEachRowWearsEmmcManyTimesFasterThanBatches() throws Exception {
        Result single = measure(
                "--profile=emmc",
                "--size=256M",
                "--runs-per-day=1000",
                "--json",
                "--fail-under=5y",
                "--",
                WORKLOADS + "rows",
                "300",
                "1");
        JsonNode batched = measure(
                        "--profile=emmc",
                        "--size=256M",
                        "--runs-per-day=1000",
                        "--json",
                        "--fail-under=1d",
                        "--",
                        WORKLOADS + "rows",
                        "300",
                        "100")
                .ok()
                .json();
        assertThat(single.status()).isEqualTo(1);
        assertThat(single.err()).contains("is under --fail-under 5y");

        JsonNode json = single.json();
        assertThat(batched.at("/life/years").asDouble())
                .isGreaterThan(10 * json.at("/life/years").asDouble());
        assertThat(json.at("/per_run/flushes").asLong()).isGreaterThan(2 * 300);
        assertThat(json.at("/per_run/nand_bytes").asLong())
                .isGreaterThan(json.at("/per_run/filesystem_bytes").asLong());
        // Each commit writes two pages of the database, and the old ones with a header to its journal.
        Map<String, Long> bytes = bytesByPath(json);
        assertThat(bytes.get("app.db")).isCloseTo(300 * 2 * 4096L, withinPercentage(10));
        assertThat(bytes.get("app.db-journal")).isGreaterThan(bytes.get("app.db"));
        assertThat(bytes.get("[filesystem journal]")).isGreaterThan(300 * 4096L);
        assertThat(bytes.values().stream().mapToLong(Long::longValue).sum())
                .isEqualTo(json.at("/per_run/filesystem_bytes").asLong());

        Path trace = Files.writeString(directory.resolve("t.spc"), "0,0,4096,w,0\n0,80,4096,w,1\n");
        assertThat(keys(json, ""))
                .containsAll(keys(
                                Cli.run("replay", trace, "--profile=emmc", "--json")
                                        .ok()
                                        .json(),
                                "")
                        .toList());
        assertThat(json.at("/run/command").asText()).isEqualTo("measure");
        assertThat(json.at("/run/options"))
                .map(JsonNode::asText)
                .contains("--set=profile=emmc")
                .doesNotContain("--json");
    }

    /** Making the filesystem and filling it would be megabytes more. */
    @ParameterizedTest
    @ValueSource(strings = {"ext4", "xfs", "btrfs"})
    void eachFilesystemsWritesAreTracedToTheirFiles(String filesystem) throws Exception {
        Result result = measure(
                        "--fs=" + filesystem,
                        "--size=300M",
                        "--set=profile=emmc",
                        "--used=0.7",
                        "--json",
                        "sh",
                        "-c",
                        "df --output=pcent .; mkdir d; head -c 3M /dev/urandom >part; sync part; mv part 'd/a b'; head -c 1M /dev/urandom >gone; sync gone; rm gone")
                .ok();
        assertThat(result.err()).containsPattern("Use%\\s+[67]\\d%");
        assertThat(bytesByPath(result.json()))
                .containsEntry("d/a b", 3L << 20)
                .containsEntry("gone", 1L << 20)
                .containsKey("[filesystem metadata]");
        assertThat(bytesByPath(result.json()).containsKey("[filesystem journal]"))
                .isEqualTo(!filesystem.equals("btrfs"));
        assertThat(result.json().at("/per_run/filesystem_bytes").asLong()).isBetween(4L << 20, 5L << 20);
    }

    /** Looped as it is, the log would stay in the cache, and nothing would be folded. */
    @Test
    void oneRunOfALoggerForetellsWhatManyRealOnesCost() throws Exception {
        JsonNode foretold = measure("--profile=emmc", "--size=64M", "--json", WORKLOADS + "log")
                .ok()
                .json();
        String mounted = Dreamdisk.ROOT + "/tools/cli/src/dist/with-ext4 ";
        String runs = WORKLOADS + "in-long-use 20 " + WORKLOADS + "log";
        Dreamdisk.run(directory, "serve", "d.img", "--profile=emmc", "--size=64M", "--run", mounted + "--mkfs " + runs)
                .ok();
        Cli.run("wear", directory.resolve("d.img"), "--mark").ok();
        Dreamdisk.run(directory, "serve", "d.img", "--run", mounted + runs).ok();
        JsonNode real = Cli.run("wear", directory.resolve("d.img"), "--since-mark", "--json")
                .ok()
                .json();
        for (String key : List.of("/nand/bytes_programmed", "/nand/folded_bytes")) {
            assertThat(foretold.at(key).asDouble()
                            / foretold.at("/host/bytes_written").asDouble())
                    .as(key)
                    .isCloseTo(
                            real.at(key).asDouble()
                                    / real.at("/host/bytes_written").asDouble(),
                            withinPercentage(15));
        }
    }

    @Test
    void underSudoItRunsTheCallersProgramAsTheCaller() throws Exception {
        Files.writeString(
                directory.resolve("my-logger"),
                "#!/bin/sh\necho \"I am $(id -un) from $CALLER_PWD\"; echo line >log\n");
        Files.setPosixFilePermissions(directory.resolve("my-logger"), PosixFilePermissions.fromString("rwxr-xr-x"));
        List<String> words = command("--size=16M", "--profile=emmc", "--report=r.html", "./my-logger");
        words.addAll(3, List.of("SUDO_UID=65534", "SUDO_GID=65534"));
        assertThat(Shell.run(directory, words).ok().out())
                .startsWith("I am nobody from " + directory + "\nLife ")
                .containsPattern("\nlog +4 KiB");
        assertThat(directory.resolve("r.html")).content().contains(">log</td>");
        assertThat(Files.getOwner(directory.resolve("r.html")).getName()).isEqualTo("nobody");
    }

    @Test
    void noOtherUserCanSeeWhatTheCommandWrites() throws Exception {
        assertThat(measure("--size=16M", "--profile=emmc", "sh", "-c", "stat -c %a .; echo line >log")
                        .ok()
                        .out())
                .startsWith("700\n");
    }

    @Test
    void aChildThatIsLeftBehindIsNotedAndHoldsNothingUp() throws Exception {
        assertThat(measure("--size=16M", "sh", "-c", "echo line >log; sleep 20 >>log 2>&1 &")
                        .ok()
                        .err())
                .contains("still at work");
    }

    @Test
    void ifTheCommandFailsSoDoesMeasure() throws Exception {
        measure("--size=16M", "--json", "sh", "-c", "echo line >log; exit 7").refused(7, "failed with status 7");
        measure("--size=16M", "true").refused(1, "wrote nothing");
    }

    @Test
    void ctrlCEndsTheCommandAndStillAnswers() throws Exception {
        try (Child child = new Child(
                directory,
                command("--size=16M", "--profile=emmc", "sh", "-c", "echo line >log; echo $$; exec sleep 1000"))) {
            long pid = Long.parseLong(child.firstLine());
            Shell.run(directory, "sh", "-c", "kill -INT " + child.process().pid())
                    .ok();
            Result result = child.finish().ok();
            assertThat(result.out()).contains("\nLife ");
            assertThat(result.err()).contains("ended early");
            assertThat(ProcessHandle.of(pid)).isEmpty();
        }
    }

    @Test
    void aKillLeavesNothingMounted() throws Exception {
        try (Child child =
                new Child(directory, command("--size=16M", "sh", "-c", "echo line >log; echo $$; exec sleep 1000"))) {
            ProcessHandle command =
                    ProcessHandle.of(Long.parseLong(child.firstLine())).orElseThrow();
            List<ProcessHandle> helpers = child.process()
                    .children()
                    .filter(other -> !other.equals(command))
                    .toList();
            assertThat(Files.readString(Path.of("/proc/self/mounts"))).contains(scratch.toString());
            child.process().destroyForcibly();
            try {
                helpers.forEach(
                        helper -> helper.onExit().orTimeout(5, TimeUnit.MINUTES).join());
            } finally {
                command.destroyForcibly();
            }
        }
    }

    @Test
    void itSaysWhatIsMissing() throws Exception {
        List<String> unprivileged = command("true");
        unprivileged.addAll(0, List.of("setpriv", "--bounding-set=-sys_admin"));
        Shell.run(directory, unprivileged).refused(1, "needs root", "sudo");
        // In a mount namespace of its own, the command finds no devices at all.
        List<String> bare = command("true");
        bare.addAll(
                0,
                List.of(
                        "unshare",
                        "--mount",
                        "sh",
                        "-c",
                        "mount -t tmpfs none /dev && mknod /dev/null c 1 3 && exec \"$@\"",
                        "sh"));
        Shell.run(directory, bare).refused(1, "modprobe nbd", "apt-get install libnbd-bin");
    }

    private Result measure(String... arguments) throws Exception {
        return Shell.run(directory, command(arguments));
    }

    private List<String> command(String... arguments) {
        List<String> words = new ArrayList<>(List.of("env", "-u", "SUDO_UID", "TMPDIR=" + scratch));
        words.addAll(Dreamdisk.command("measure"));
        words.addAll(List.of(arguments));
        return words;
    }

    private static Map<String, Long> bytesByPath(JsonNode json) {
        Map<String, Long> bytes = new LinkedHashMap<>();
        json.get("files")
                .forEach(row ->
                        bytes.put(row.get("path").asText(), row.get("bytes").asLong()));
        assertThat(List.copyOf(bytes.values())).isSortedAccordingTo(Comparator.reverseOrder());
        return bytes;
    }

    private static Stream<String> keys(JsonNode object, String path) {
        return object.properties().stream()
                .flatMap(field -> Stream.concat(
                        Stream.of(path + "/" + field.getKey()), keys(field.getValue(), path + "/" + field.getKey())));
    }
}
