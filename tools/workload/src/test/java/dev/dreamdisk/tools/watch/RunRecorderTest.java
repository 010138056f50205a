package dev.dreamdisk.tools.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.measure.Blame;
import dev.dreamdisk.tools.measure.WriteAttribution;
import dev.dreamdisk.tools.measure.WriteAttribution.WriterKind;
import dev.dreamdisk.tools.scratch.Account;
import dev.dreamdisk.tools.scratch.Filesystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs on real filesystems. The yardstick is the kernel's count for the same program on a plain mount. */
@Tag("long")
@Execution(ExecutionMode.CONCURRENT)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RunRecorderTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(names = {"EXT4", "XFS", "BTRFS"})
    void writesAreTracedToTheirFiles(Filesystem filesystem) throws IOException {
        Trial trial = new Trial("""
                [ -z "$(ls -A)" ] && df --output=pcent . | grep -qE '(49|5[012])%' || exit 9
                mkdir d; head -c 3M /dev/urandom >part; sync part; mv part 'd/a b'; sync d
                head -c 1M /dev/urandom >gone; sync gone; rm gone
                dd if=/dev/urandom of=direct bs=4k count=10 oflag=direct status=none""");
        trial.filesystem = filesystem;
        RecordedRun run = trial.record();
        assertThat(run.end().status()).isZero();
        Map<String, WriteAttribution> files = Trial.files(run);
        assertThat(files.get("d/a b").ownBytes()).isEqualTo(3 * MIB);
        assertThat(files.get("d/a b").syncs()).isEqualTo(2);
        assertThat(files.get("gone").ownBytes()).isEqualTo(MIB);
        assertThat(files.get("gone").kind()).isEqualTo(WriterKind.DELETED_FILE);
        assertThat(files.get("direct").ownBytes()).isEqualTo(40_960);
        assertThat(files.values()).allMatch(WriteAttribution::isFile);
    }

    /** Both files are replaced again and again, so they share their inode numbers. */
    @ParameterizedTest
    @EnumSource(names = {"EXT4", "XFS", "BTRFS"})
    void aSyncedFileIsChargedTheCommitsThatItForces(Filesystem filesystem) throws IOException {
        Trial trial = new Trial("""
                for i in $(seq 60); do
                  head -c 4096 /dev/urandom | dd of=a.tmp conv=fsync status=none; mv a.tmp a
                  [ $((i % 3)) != 0 ] || { head -c 4096 /dev/urandom >b.tmp; sync b.tmp; mv b.tmp b; }
                done
                head -c 512K /dev/urandom >debug.log""");
        trial.filesystem = filesystem;
        RecordedRun run = trial.record();
        Map<String, WriteAttribution> files = Trial.files(run);
        assertThat(files.get("a").ownBytes()).isEqualTo(60 * 4096);
        assertThat(files.get("b").ownBytes()).isEqualTo(20 * 4096);
        assertThat(files.get("a").bytes() - files.get("a").ownBytes())
                .isGreaterThan(2 * (files.get("b").bytes() - files.get("b").ownBytes()));
        assertThat(files.get("debug.log").bytes()).isLessThan(700 << 10);
        assertThat(new Blame(run, 0).processes()).map(Blame.ProcessShare::name).contains("dd", "sync");
        assertThat(run.recording().bytesWritten()).isCloseTo(trial.kernelCount(directory), withinPercentage(10));
    }

    /** As rsyslog does. Only the first sync of the directory has a new entry to save, which is that of debug. */
    @Test
    void aDirectoryThatIsSyncedAfterAFileIsChargedToThatFile() throws IOException {
        Map<String, WriteAttribution> files = Trial.files(
                new Trial("for i in $(seq 10); do echo $i >>syslog; echo $i >>debug; sync syslog .; done").record());
        assertThat(files.get("syslog").syncs()).isEqualTo(19);
        assertThat(files.get("debug").syncs()).isEqualTo(1);
    }

    /** A logger drops what does not fit, and goes on. */
    @ParameterizedTest
    @EnumSource(names = {"EXT4", "XFS"})
    void aRunThatFillsTheDriveIsRefused(Filesystem filesystem) throws IOException {
        Trial trial = new Trial("cat /dev/zero >log 2>/dev/null; true");
        trial.filesystem = filesystem;
        trial.setup = "fallocate -l $(($(df --output=avail . | tail -n 1) - 8192))K data";
        assertThatIOException().isThrownBy(trial::record).withMessageContaining("filled up");
    }

    @Test
    void aDaemonThatDiesBeforeItsTimeIsRefused() throws IOException {
        Trial trial = new Trial("echo 1 >pid; setsid -f sh -c 'sleep 1; exit 3'");
        trial.seconds = 600;
        assertThatIOException().isThrownBy(trial::record).withMessageContaining("before --for was up");
    }

    /** A close by anyone else would use up the write-out of a truncated file, or set it off. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "for i in $(seq 10); do { dd if=/dev/zero of=log count=1 conv=fsync status=none; sleep 0.2; head -c 1M /dev/urandom; } >snapshot; done",
                "exec 3>status; head -c 2M /dev/urandom >big; sync big; perl -e 'open F, \">&=3\"; for (1..100) { truncate F, 0; sysseek F, 0, 0; syswrite F, \"x\" x 65536; select undef, undef, undef, 0.02 }'"
            })
    void watchingChangesNothing(String script) throws IOException {
        Trial trial = new Trial(script);
        assertThat(trial.record().recording().bytesWritten())
                .isCloseTo(trial.kernelCount(directory), withinPercentage(10));
    }

    /**
     * By Linux's defaults a file that is rewritten for 40 s is written once on the way, and again at the end. Files that
     * live for 5 s are never written. F_SETLEASE is 1024, and a broken lease ends the program by SIGIO.
     */
    @Test
    @Order(1) // The others run while it waits.
    void writebackFollowsLinuxsDefaultsOnAnyHost() throws IOException {
        RecordedRun run = new Trial("""
                perl -e 'open F, "+>table"; fcntl F, 1024, 1 or die; $end = time + 40;
                  for ($i = 0; time < $end; $i++) {
                    sysseek F, 0, 0; syswrite F, "x" x 1048576;
                    open T, ">t$i"; print T "x" x 65536; close T; unlink "t" . ($i - 5); sleep 1 }
                  unlink glob "t[0-9]*"'""").record();
        assertThat(run.end().status()).isZero();
        assertThat(Trial.files(run).values().stream()
                        .mapToLong(WriteAttribution::ownBytes)
                        .sum())
                .isEqualTo(2 * MIB);
    }

    /** Here the test syncs the scratch filesystem, as a sync of all disks by any process would. */
    @Test
    void anotherProcesssSyncAddsNoData() throws Exception {
        String name = "sleep 2.0" + directory.toString().replaceAll("\\D", "");
        Trial trial = new Trial("for i in 1 2; do head -c 1M /dev/urandom 1<>table; " + name + "; done");
        Process syncer = new ProcessBuilder(
                        "sh", "-c", "until pid=$(pgrep -xf \"$0\"); do sleep 0.1; done; sync -f /proc/$pid/cwd", name)
                .start();
        try {
            assertThat(Trial.files(trial.record()).get("table").ownBytes()).isEqualTo(MIB);
            assertThat(syncer.waitFor()).isZero();
        } finally {
            syncer.destroy();
        }
    }

    @Test
    void theCommandsOwnSyncsOfItsFilesystemAllCount() throws IOException {
        Trial trial = new Trial("for i in 1 2 3 4; do head -c 1M /dev/urandom 1<>table; sync -f .; done");
        assertThat(Trial.files(trial.record()).get("table").ownBytes()).isEqualTo(4 * MIB);
    }

    @Test
    void whatIsCopiedSetUpOrWarmedUpIsNotCounted() throws IOException {
        Trial trial = new Trial("""
                cat copied made >warm; sync warm; sleep 6; dd if=copied of=counted count=8 status=none""");
        trial.from = directory;
        Files.write(directory.resolve("copied"), new byte[(int) (20 * MIB)]);
        trial.setup = "head -c 20M /dev/zero >made";
        trial.warmupSeconds = 3;
        RecordedRun run = trial.record();
        assertThat(Trial.files(run).get("counted").ownBytes()).isEqualTo(4096);
        assertThat(run.recording().bytesWritten()).isLessThan(MIB);
    }

    @Test
    void aPathIsACopyAndTheHostsFilesNeverChange() throws IOException {
        Files.writeString(directory.resolve("state"), "old\n");
        Trial trial = new Trial("cd " + directory + " && grep -q old state && echo new >state && echo 1 >more");
        trial.path = directory;
        RecordedRun run = trial.record();
        assertThat(run.end().status()).isZero();
        assertThat(Trial.files(run)).containsOnlyKeys(directory + "/state", directory + "/more");
        assertThat(directory.resolve("state")).hasContent("old");
        assertThat(directory.resolve("more")).doesNotExist();
    }

    @Test
    void aDaemonIsFollowedToItsEnd() throws IOException {
        RecordedRun run = new Trial("setsid -f sh -c 'sleep 1; head -c 1M /dev/urandom >late'").record();
        assertThat(Trial.files(run).get("late").ownBytes()).isEqualTo(MIB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDaemonIsStoppedOnTime(boolean countsStop) throws IOException {
        String name = "sleep 1000." + directory.toString().replaceAll("\\D", "");
        Trial trial = new Trial(
                "echo 1 >pid; setsid -f sh -c 'trap \"head -c 1M /dev/zero >dump\" TERM; " + name + " & wait'");
        trial.seconds = 2;
        trial.countsStop = countsStop;
        assertThat(Trial.files(trial.record()).containsKey("dump")).isEqualTo(countsStop);
        assertThat(ProcessHandle.allProcesses())
                .noneMatch(process -> process.info().commandLine().orElse("").contains(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs=200 count=100 oflag=dsync", "bs=2M count=1", "bs=1M count=1 oflag=direct"})
    void writesToAnotherDiskAreRefusedByTheirPath(String how) throws IOException {
        Require.that(!Files.getFileStore(directory).type().equals("tmpfs"), "the temporary directory is not on a disk");
        Trial trial = new Trial("echo 1 >pid; dd if=/dev/urandom status=none " + how + " of=" + directory + "/app.log");
        assertThatIOException()
                .isThrownBy(trial::record)
                .withMessageContaining(directory + "/app.log; add --path " + directory);
    }

    @Test
    void aHeartbeatOnAnotherDiskIsSeenThoughItHasNoData() throws IOException {
        Require.that(!Files.getFileStore(directory).type().equals("tmpfs"), "the temporary directory is not on a disk");
        Trial trial = new Trial("cd " + directory + "; touch alive; sleep 5.5; touch alive");
        assertThatIOException().isThrownBy(trial::record).withMessageContaining("/alive; add --path " + directory);
    }

    /** None of these dirties a page of a file. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "for i in $(seq 15); do mkdir d; sync .; rmdir d; sync .; done",
                "perl -MIO::Handle -e 'open D, \".\"; for (1..30) { rename 1 + $_ % 2, 2 - $_ % 2; D->sync }'",
                "rm $(seq 200)"
            })
    void changesToDirectoriesOfAnotherDiskAreRefusedByTheirPath(String script) throws IOException {
        Require.that(!Files.getFileStore(directory).type().equals("tmpfs"), "the temporary directory is not on a disk");
        Trial trial = new Trial("echo 1 >pid; cd " + directory + "; " + script);
        trial.setup = "cd " + directory + "; touch $(seq 200)";

        assertThatIOException().isThrownBy(trial::record).withMessageEndingWith("; add --path " + directory);
    }

    @Test
    void aTemporaryFileElsewhereDoesNoHarm() throws IOException {
        Path file = directory.resolve("temporary");
        assertThat(Trial.files(new Trial("echo 1 >pid; head -c 5M /dev/zero >" + file + "; rm " + file).record()))
                .containsKey("pid");
    }

    /** With data=journal the 4 MiB go to the journal too. */
    @ParameterizedTest
    @CsvSource({"commit=60, 4", "data=journal, 8"})
    void mountOptionsCount(String options, long mebibytes) throws IOException {
        Trial trial = new Trial("head -c 4M /dev/urandom >file");
        trial.mountOptions = options;
        RecordedRun run = trial.record();
        assertThat(run.mountOptions()).contains(options, "relatime");
        assertThat(Trial.files(run).get("file").bytes()).isCloseTo(mebibytes * MIB, withinPercentage(5));
    }

    @Test
    void redisIsHeldToTheKernelsCount() throws IOException {
        Require.tools("redis-server", "redis-benchmark");
        String serve = """
                cd %s; redis-server --port 0 --unixsocket s --appendonly yes --appendfsync always --daemonize yes
                until redis-cli -s s ping 2>&1 | grep -q PONG; do sleep 0.1; done
                redis-benchmark -s s -q -t set -r 100000 -d 200 %s >/dev/null; redis-cli -s s shutdown nosave""";
        Path data = Files.createDirectory(directory.resolve("redis"));
        SystemCommand.check("sh", "-c", serve.formatted(data, "-n 50000 -P 1000"));
        Trial trial = new Trial(serve.formatted(data, "-n 400 -c 1"));
        trial.path = data;
        RecordedRun run = trial.record();
        assertThat(run.recording().bytesWritten()).isCloseTo(trial.kernelCount(directory), withinPercentage(10));
        Blame blame = new Blame(run, 0);
        assertThat(blame.files().get(0).path()).startsWith(data + "/appendonlydir/appendonly.aof");
        assertThat(blame.files().get(0).share()).isGreaterThan(0.9);
        assertThat(blame.processes().get(0).name()).isEqualTo("redis-server");
    }

    @Test
    void postgresqlIsHeldToTheKernelsCount() throws IOException {
        Require.tools("pgbench");
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path data = Files.createDirectory(directory.resolve("pg"));
        String serve = """
                set -e; PATH=$(ls -d /usr/lib/postgresql/*/bin | tail -n 1):$PATH; cd %s; export PGHOST=$PWD PGDATA=db
                [ -d db ] || initdb --no-sync -U nobody >/dev/null
                pg_ctl -s -l log -o "-h '' -k $PWD" start; pgbench %s postgres >/dev/null 2>&1; pg_ctl -s stop""";
        Trial trial = new Trial(serve.formatted(data, "-t 500"));
        trial.account = Account.named("nobody");
        trial.account.own(data);
        SystemCommand.check("runuser", "-u", "nobody", "--", "sh", "-c", serve.formatted(data, "-i"));
        trial.path = data;
        RecordedRun run = trial.record();
        assertThat(run.end().status()).isZero();
        assertThat(run.recording().bytesWritten()).isCloseTo(trial.kernelCount(directory), withinPercentage(10));
        assertThat(new Blame(run, 0).files().get(0).path()).startsWith(data + "/db/pg_wal/");
    }
}
