package dev.dreamdisk.tools.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.scratch.Account;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.scratch.UserCommand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs whose crash bugs are known. Their checks exit with 1 for a lost update, and with 2 for corrupt data. */
@Tag("long")
@Execution(ExecutionMode.CONCURRENT)
class KnownCrashBugsTest implements CrashTester.Listener {
    private static final List<Filesystem> FILESYSTEMS = List.of(Filesystem.EXT4, Filesystem.XFS, Filesystem.BTRFS);

    /** The program, its setting, --states, --tear, and what must be found on each filesystem, where '?' is anything. */
    private static final String CASES = """
            config  truncate        30  4K   2     2     2
            config  rename          30  4K   1     1,2   1
            config  rename+file     30  4K   1     1     1
            config  rename+dir      30  4K   ?     2     2
            newfile rename+dir      30  4K   2     2     2
            newfile rename+file     30  4K   1     1     1
            slots   nobarrier       84  4K   2     2     ?
            slots   inplace         56  512  2     2     ?
            sqlite  DELETE/OFF      48  4K   1,2   1,2   1
            sqlite  DELETE/FULL     32  4K   1     1     1
            sqlite  WAL/NORMAL      32  4K   1     1     1
            config  rename+file+dir 40  4K   none  none  none
            newfile rename+file+dir 40  4K   none  none  none
            slots   barrier         36  4K   none  none  none
            sqlite  DELETE/EXTRA    64  4K   none  none  none
            sqlite  WAL/FULL        36  4K   none  none  none
            """;

    @TempDir
    Path directory;

    record Case(String program, String setting, int states, String tear, Filesystem filesystem, String wanted) {}

    static Stream<Case> cases() {
        return CASES.lines()
                .map(line -> line.split(" +"))
                .flatMap(row -> IntStream.range(0, FILESYSTEMS.size())
                        .mapToObj(at -> new Case(
                                row[0], row[1], Integer.parseInt(row[2]), row[3], FILESYSTEMS.get(at), row[4 + at])))
                .filter(each -> !each.wanted.equals("?"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyBugIsFoundAndNoCorrectProgramAccused(Case known) throws IOException {
        Require.tools("nbdfuse", "sqlite3", "mkfs." + known.filesystem);
        Require.that(Files.isWritable(Path.of("/dev/loop-control")), "mounting needs root");
        Account root = Account.named("root");
        String line = "src/test/crashes/" + known.program + " %s " + known.setting;
        CrashPlan plan = new CrashPlan(
                UserCommand.shell(line.formatted("work"), root),
                UserCommand.shell(line.formatted("check"), root),
                512 << 20,
                known.states,
                (int) Sizes.parse(known.tear),
                1,
                0,
                2,
                directory);
        UserCommand setup = UserCommand.shell(line.formatted("setup"), root).quiet();

        try (CrashTester tester = new CrashTester(
                plan, InputStream.nullInputStream(), new CompletableFuture<>(), Throwable::printStackTrace)) {
            CrashResult result = tester.test(new ScratchPlan(known.filesystem, "", root, null, List.of(), setup), this);

            assertThat(result.statesChecked()).isGreaterThan(3);
            if (known.wanted.equals("none")) {
                assertThat(result.failures()).isEmpty();
            } else {
                assertThat(result.failures())
                        .as("%s", result)
                        .map(failure -> String.valueOf(failure.status()))
                        .contains(known.wanted.split(","));
            }
        }
    }

    @Override
    public void recording(boolean commitsForced) {}

    @Override
    public void waitingFor(List<String> daemons) {}

    @Override
    public void checked(int states, int planned) {}
}
