package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Child;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code crash-test} does around the search itself, which {@code KnownCrashBugsTest} tests. */
@Tag("long")
class CrashTestIT {
    private static final String UNSYNCED = "echo new >data; echo saved";

    @TempDir
    Path directory;

    /** TMPDIR, so that whatever is left behind shows. */
    private Path scratch;

    @BeforeEach
    void requireMounts() throws IOException {
        Require.tools("nbdfuse", "mkfs.ext4", "perl", "dash", "script");
        Require.that(Files.isWritable(Path.of("/dev/loop-control")), "mounting needs root");
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        scratch = Files.createDirectory(directory.resolve("scratch"));
    }

    @AfterEach
    void nothingIsLeft() {
        if (scratch != null) {
            assertThat(scratch).isEmptyDirectory();
        }
    }

    @Test
    void aFailureIsSavedPrivatelyAndOpensTheSameEachTime() throws Exception {
        Path data = Files.createDirectory(directory.resolve("data"));
        Files.writeString(data.resolve("value"), "0\n");
        Shell.run(directory, "chown", "-R", "nobody", "data").ok();
        // The value comes on standard input, which both recordings need, and the path is stored.
        script(
                "app",
                "case $1 in\ninit) pwd >home ;;\nwork) read -r v; echo $v 1<>$2/value; echo $v >/dev/stdout ;;\n"
                        + "verify) cd \"$(cat home)\" || exit 9; ! grep -vxf $2/value $ACKED || exit 3 ;;\nesac");
        List<String> words = command(
                "--path=data",
                "--json",
                "--junit=r.xml",
                "--setup=./app init",
                "--check=./app verify " + data,
                "./app",
                "work",
                data.toString());
        words.addAll(0, List.of("sh", "-c", "echo 7 | \"$@\"", "sh"));
        Result result = Shell.run(directory, underSudo(words));
        assertThat(result.status()).as("%s", result).isEqualTo(1);
        assertThat(result.json().get("failures")).hasSize(1);
        JsonNode failure = result.json().at("/failures/0");
        assertThat(failure.get("status").asInt()).isEqualTo(3);
        assertThat(failure.get("acknowledged").asText()).isEqualTo("7");
        assertThat(failure.get("output").asText()).isEqualTo("7");
        assertThat(failure.get("files").toString())
                .isEqualTo("[{\"path\":\"" + data + "/value\",\"how\":\"old\",\"bytes\":2,\"finished_bytes\":2}]");
        assertThat(directory.resolve("r.xml")).content().contains("failures=\"1\"", "value: old, 2 bytes");

        Path saved = directory.resolve(failure.get("saved").asText());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(saved)))
                .isEqualTo("rw-------");
        assertThat(Files.getOwner(saved).getName()).isEqualTo("nobody");
        String look = "id -un; cat $ACKED $0; echo spoilt >$0; sync $0; exit 5";
        for (int time = 0; time < 2; time++) {
            List<String> opening = dreamdisk("--open=" + saved, "sh", "-c", look, data + "/value");
            assertThat(Shell.run(directory, underSudo(opening))).isEqualTo(new Result(5, "nobody\n7\n0\n", ""));
        }
        assertThat(data.resolve("value")).hasContent("0");

        // On a terminal, dash gives its own status, and the caller gets the terminal back.
        Files.writeString(directory.resolve("typed"), "exit 5\n");
        String open = "SHELL=dash " + String.join(" ", dreamdisk("--open=" + saved))
                + "; echo status $?; stty sane && echo back";
        assertThat(Shell.run(directory, "sh", "-c", "SHELL=sh script -qc \"$0\" /dev/null <typed", open)
                        .out())
                .contains("status 5", "back");

        Files.write(saved, Arrays.copyOf(Files.readAllBytes(saved), (int) Files.size(saved) - 1));
        Shell.run(directory, dreamdisk("--open=" + saved, "true")).refused(1, "is damaged");
    }

    @Test
    void itCannotPassForNothing() throws Exception {
        crashTest("--check=true", "echo", "saved").refused(1, "changed no file", "--path");
        crashTest("--check=true", "sh", "-c", UNSYNCED + "; exit 7").refused(1, "status 7", "(saved)");
        crashTest("--check=echo wrong; exit 4", "sh", "-c", UNSYNCED)
                .refused(1, "status 4 on the finished run", "wrong");
        crashTest("--check=grep -q 1 $CALLER_PWD/state", "sh", "-c", ": >lock; echo 1 >$CALLER_PWD/state")
                .refused(1, "outside the scratch drive", "--path " + directory);
    }

    /** Perl buffers as C does. The program is right at its end, so only a cut before that shows the bug. */
    @Test
    void aProgramThatNeverFlushesItsPromisesIsCaughtOrRefused() throws Exception {
        script(
                "app",
                "exec perl -MIO::Handle -e 'open F, \">>log\"; for (1..3) { print \"$_\\n\"; syswrite F, \"$_\\n\"; F->sync }'");
        String check = "--check=cat log | cmp -n $(wc -c <$ACKED) - $ACKED";

        Result caught = crashTest(check, "./app");

        assertThat(caught.out()).as("%s", caught).startsWith("ext4: FAILED.");
        crashTest("--states=2", check, "sh", "-c", "$CALLER_PWD/app | cat").refused(1, "all at its end", "stdbuf -oL");
    }

    @Test
    void outputMattersOnlyToACheckThatUsesItAndTemporaryFilesToNone() throws Exception {
        crashTest("--states=2", "--check=test -s data || ! test -s $ACKED", "sh", "-c", "echo new >data")
                .refused(1, "printed nothing", "2>&1");
        // Ext4 writes out a file that was truncated, though it is only temporary.
        String temporary = "for i in $(seq 9); do t=$(mktemp); echo $i >$t; rm $t; done; ";
        Result summary = crashTest(
                "--states=2", "--check=true", "sh", "-c", temporary + "echo new >data; sync data; seq 3 | cat");
        assertThat(summary.ok().out()).startsWith("ext4: passed.");
    }

    /** Each take and each check fails if it finds shared memory that the one before has left. */
    @Test
    void aRunLeavesNothingOnTheHostButACacheWhichIsNotData() throws Exception {
        Path left = Path.of("/dev/shm", "dreamdisk-" + directory.getFileName());
        String leave = "mkdir " + left + " && [ $(wc -l </proc/sysvipc/shm) = 1 ] && ipcmk -M 1 >&2";
        Path cache = Files.createDirectory(directory.resolve("cache"));
        String program = leave + " && head -c 1M /dev/zero >$XDG_CACHE_HOME/built && " + UNSYNCED + "; echo done";
        List<String> words =
                command("--states=2", "--check=" + leave + " && cksum $XDG_CACHE_HOME/built", "sh", "-c", program);
        words.add(1, "XDG_CACHE_HOME=" + cache);
        // Other runs may be using the mount point in the host's /run.
        words.addAll(
                0, List.of("unshare", "--mount", "sh", "-c", "mount -t tmpfs tmpfs /run && \"$@\" && ls /run", "sh"));
        try {
            assertThat(Shell.run(directory, words).ok().out())
                    .startsWith("ext4: passed.")
                    .doesNotContain("dreamdisk");
            assertThat(left).doesNotExist();
        } finally {
            Files.deleteIfExists(left);
        }
    }

    /** Btrfs overwrites its superblock in place, and needs all 4 KiB of it to be written at once. */
    @Test
    void aFilesystemThatWillNotMountIsToBlame() throws Exception {
        Require.tools("mkfs.btrfs");
        Result result = crashTest(
                "--fs=btrfs", "--size=256M", "--tear=512", "--states=50", "--check=true", "sh", "-c", ": >data");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).startsWith("btrfs: the FILESYSTEM FAILED.").contains("it does not mount");
    }

    @Test
    void aCheckThatHangsFails() throws Exception {
        Result result =
                crashTest("--timeout=2s", "--states=2", "--check=test -s data || sleep 1000", "sh", "-c", UNSYNCED);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("ext4: FAILED.", "The check did not end within 2 s", "Acknowledged  saved");
    }

    @Test
    void checksThatShareAFileDoNotAccuseTheProgram() throws Exception {
        String check = "--check=mkdir $CALLER_PWD/lock && sleep 0.2 && rmdir $CALLER_PWD/lock";
        Result result = crashTest("--states=4", "--jobs=4", check, "sh", "-c", UNSYNCED);
        assertThat(result.ok().out()).startsWith("ext4: passed. Tried 4 of ");
    }

    @Test
    void ctrlCReportsWhatWasFound() throws Exception {
        try (Child child = startUntilSecondCheckOfALostFile()) {
            Shell.run(directory, "sh", "-c", "kill -INT " + child.process().pid())
                    .ok();
            Result result = child.finish();
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.out()).contains("FAILED, and was interrupted", "status 3", "data: missing");
        }
    }

    @Test
    void aKillLeavesNothingRunningOrMounted() throws Exception {
        try (Child child = startUntilSecondCheckOfALostFile()) {
            List<ProcessHandle> family = child.process().descendants().toList();
            Path loop = Path.of(
                    "/sys/dev/block",
                    Files.readString(directory.resolve("device")).strip(),
                    "diskseq");
            String attachment = Files.readString(loop);
            assertThat(family).isNotEmpty();
            child.process().destroyForcibly();
            family.forEach(each -> each.onExit().orTimeout(5, TimeUnit.MINUTES).join());
            // The number changes once the loop device has let go of the state's image.
            Shell.run(
                            directory,
                            "timeout",
                            "300",
                            "sh",
                            "-c",
                            "while [ $(cat $0) = $1 ]; do sleep 0.1; done",
                            loop.toString(),
                            attachment.strip())
                    .ok();
        }
    }

    /** The first check that misses the file fails, and the second waits for ever. */
    private Child startUntilSecondCheckOfALostFile() throws Exception {
        script(
                "check",
                "test -s data && exit\nmkdir $CALLER_PWD/once 2>/dev/null && exit 3\n"
                        + "mountpoint -d . >$CALLER_PWD/tmp; mv $CALLER_PWD/tmp $CALLER_PWD/device; sleep 1000");
        Child child =
                new Child(directory, command("--jobs=1", "--timeout=1h", "--check=./check", "sh", "-c", UNSYNCED));
        while (!Files.exists(directory.resolve("device"))) {
            assertThat(child.process().waitFor(20, TimeUnit.MILLISECONDS))
                    .as(child.err())
                    .isFalse();
        }
        return child;
    }

    private void script(String name, String text) throws IOException {
        Files.setPosixFilePermissions(
                Files.writeString(directory.resolve(name), "#!/bin/sh\n" + text + "\n"),
                PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    private Result crashTest(String... arguments) throws Exception {
        return Shell.run(directory, command(arguments));
    }

    private List<String> command(String... arguments) {
        List<String> words = dreamdisk("--size=64M", "--save=saved", "--states=8");
        words.addAll(List.of(arguments));
        return words;
    }

    private List<String> dreamdisk(String... arguments) {
        List<String> words = new ArrayList<>(List.of("env", "SUDO_UID=0", "TMPDIR=" + scratch));
        words.addAll(Dreamdisk.command("crash-test"));
        words.addAll(List.of(arguments));
        return words;
    }

    private static List<String> underSudo(List<String> words) {
        words.set(words.indexOf("SUDO_UID=0"), "SUDO_UID=65534");
        return words;
    }
}
