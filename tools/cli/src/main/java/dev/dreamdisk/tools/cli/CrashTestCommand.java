package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.settings.Durations;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.tools.crash.CrashPlan;
import dev.dreamdisk.tools.crash.CrashResult;
import dev.dreamdisk.tools.crash.CrashTester;
import dev.dreamdisk.tools.crash.SavedState;
import dev.dreamdisk.tools.scratch.Account;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.scratch.UserCommand;
import dev.dreamdisk.tools.summary.CrashJson;
import dev.dreamdisk.tools.summary.CrashJunit;
import dev.dreamdisk.tools.summary.CrashSummary;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.JsonOutput;
import dev.dreamdisk.tools.text.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "crash-test",
        description = "Record a command on a scratch filesystem, and check the states that a power cut could have left."
                + " Needs root.")
final class CrashTestCommand implements Callable<Integer> {
    private static final int JOBS_PER_CORE = 4;
    private static final int MOST_DEFAULT_JOBS = 16;
    private static final int MOST_JOBS = 256;
    private static final int PAGE_BYTES = 4096;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "COMMAND",
            arity = "0..*",
            description = "The program and its arguments. It starts in the scratch filesystem.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = "--check",
            paramLabel = "CMD",
            description = "A shell command that exits with 0 if the files are right. The file $ACKED has what the"
                    + " command had printed before the cut.")
    private @Nullable String check;

    @Mixin
    private ScratchOptions scratch;

    @Option(
            names = "--fs",
            split = ",",
            paramLabel = "FS",
            description = "The filesystems: ${COMPLETION-CANDIDATES}. Default: ext4.")
    private List<Filesystem> filesystems = new ArrayList<>();

    @Option(names = "--size", paramLabel = "SIZE", description = "The scratch drive's size. Default: 16G.")
    private String size = "16G";

    @Option(names = "--states", paramLabel = "N", description = "The most to try on each filesystem. Default: 500.")
    private int states = 500;

    @Option(
            names = "--tear",
            paramLabel = "BYTES",
            description = "Tear writes at multiples of this, like 512. Default: 4K.")
    private @Nullable String tear;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the states, if not all fit. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "A check that takes longer fails. Default: 30s, or 20 times its time on the finished run.")
    private @Nullable String timeout;

    @Option(names = "--jobs", paramLabel = "N", description = "Checks at once. Default: 4 for each core, up to 16.")
    private int jobs =
            Math.min(MOST_DEFAULT_JOBS, JOBS_PER_CORE * Runtime.getRuntime().availableProcessors());

    @Option(
            names = "--save",
            paramLabel = "DIR",
            description = "Where failing states go. Default: a new one in TMPDIR.")
    private @Nullable Path save;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write the results as JUnit's XML.")
    private @Nullable Path junit;

    @Option(
            names = "--open",
            paramLabel = "SAVED_STATE",
            description = "Mount a copy of a saved state, and run COMMAND or a shell in it.")
    private @Nullable Path open;

    @Override
    public Integer call() throws IOException {
        if (open != null) {
            return open(open);
        }
        List<ScratchPlan> scratches = new ArrayList<>();
        for (Filesystem each : filesystems.isEmpty() ? Set.of(Filesystem.EXT4) : new LinkedHashSet<>(filesystems)) {
            each.requireRoom(Sizes.parse(size));
            scratches.add(scratch.plan(each, true));
        }
        Account account = scratches.get(0).account();
        CrashPlan plan = checkedPlan(account);
        String openCommand = "sudo dreamdisk crash-test"
                + (account.equals(Account.caller()) ? "" : " --user " + Human.shellWord(account.name())) + " --open";
        CompletableFuture<Boolean> signalled = Shutdown.onSignal();
        List<CrashSummary> summaries = new ArrayList<>();
        IOException refusal = null;
        try (CrashTester tester = new CrashTester(plan, System.in, signalled, FatalError::end)) {
            for (int index = 0; index < scratches.size() && !signalled.isDone(); index++) {
                CrashResult result = test(tester, scratches.get(index));
                summaries.add(new CrashSummary(result, !signalled.isDone(), openCommand));
                print(summaries.get(index), index == 0);
            }
        } catch (IOException failure) {
            refusal = failure;
        }
        if (signalled.isDone()) {
            refusal = new IOException("interrupted, so not all states were tried");
        }
        CrashJson all = CrashJson.of(summaries, refusal == null ? null : refusal.getMessage());
        report(plan, summaries, all);
        if (refusal != null) {
            throw refusal;
        }
        return all.passed() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private CrashResult test(CrashTester tester, ScratchPlan scratchPlan) throws IOException {
        try (CrashProgress progress =
                new CrashProgress(scratchPlan.filesystem(), spec.commandLine().getErr())) {
            return tester.test(scratchPlan, progress);
        }
    }

    private void print(CrashSummary summary, boolean first) {
        if (!json) {
            spec.commandLine().getOut().print((first ? "" : "\n") + summary.text());
            spec.commandLine().getOut().flush();
        }
    }

    private void report(CrashPlan plan, List<CrashSummary> summaries, CrashJson all) throws IOException {
        PrintWriter err = spec.commandLine().getErr();
        summaries.stream()
                .flatMap(summary -> summary.notes().stream())
                .distinct()
                .forEach(note -> err.println(Human.wrap("note: ", note)));
        if (json && !summaries.isEmpty()) {
            JsonOutput.print(new JsonOutput.Document(all), spec.commandLine().getOut(), true);
        }
        if (junit != null) {
            boolean fresh = !Files.exists(junit);
            OutputFile.write(junit, out -> CrashJunit.write(out, plan.command().toString(), summaries, all.error()));
            if (fresh) {
                Account.caller().own(junit);
            }
        }
    }

    private int open(Path state) throws IOException {
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            if (!Set.of("--open", "--user").contains(option.longestName())) {
                throw new IllegalArgumentException("--open takes no " + option.longestName()
                        + ", as the saved state has all that it needs; put a command to run after --");
            }
        }
        Account account = scratch.plan(Filesystem.EXT4, false).account();
        List<String> command = words.isEmpty() ? List.of(System.getenv().getOrDefault("SHELL", "bash")) : words;
        return SavedState.open(state, UserCommand.program(command, account), account, Shutdown.onSignal());
    }

    /** Checks every option that can be checked before the user's command runs. */
    private CrashPlan checkedPlan(Account account) throws IOException {
        if (check == null || words.isEmpty()) {
            throw new IllegalArgumentException("crash-test needs " + (check == null ? "--check" : "a command")
                    + ", as in: crash-test --check './app verify' -- ./app work");
        }
        long sizeBytes = Sizes.parse(size);
        require(
                sizeBytes <= CrashPlan.MOST_SIZE_BYTES && sizeBytes % PAGE_BYTES == 0,
                "--size",
                size,
                "a multiple of 4K, up to 1T");
        require(states >= 1 && states <= CrashPlan.MOST_STATES, "--states", states, "1 to " + CrashPlan.MOST_STATES);
        require(jobs >= 1 && jobs <= MOST_JOBS, "--jobs", jobs, "1 to " + MOST_JOBS);
        double limitSeconds = timeout == null ? 0 : Durations.parseSeconds(timeout);
        require(timeout == null || limitSeconds > 0, "--timeout", String.valueOf(timeout), "a time above 0, like 90s");
        Fault cut = Fault.of(Fault.Kind.POWER_CUT);
        long tearBytes = (tear == null ? cut : cut.withTear(Sizes.parse(tear))).tearBytes();
        if (junit != null) {
            CrashJunit.requireReplaceable(junit);
        }
        return new CrashPlan(
                UserCommand.program(words, account),
                UserCommand.shell(check, account),
                sizeBytes,
                states,
                (int) tearBytes,
                seed,
                limitSeconds,
                jobs,
                save);
    }

    private static void require(boolean valid, String option, Object value, String allowed) {
        if (!valid) {
            throw new IllegalArgumentException(option + " cannot be " + value + "; it takes " + allowed);
        }
    }
}
