package dev.dreamdisk.tools.crash;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.CommandRun;
import dev.dreamdisk.tools.scratch.Sandbox;
import dev.dreamdisk.tools.scratch.Scratch;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.text.Terminal;
import dev.dreamdisk.tools.watch.Watch;
import dev.dreamdisk.tools.watch.WritesElsewhere;
import dev.dreamdisk.tools.watch.WrittenFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Runs the program once, on a new filesystem, and logs what reaches the drive. */
final class TakeRecorder {
    private final CrashPlan plan;
    private final ScratchPlan scratchPlan;
    private final RepeatedInput input;
    private final CrashTester.Listener listener;
    private final boolean typed = Terminal.isTerminal(0);

    /** The first thing that went wrong on another thread. It is the cause of whatever fails after it. */
    private final CompletableFuture<IOException> trouble = new CompletableFuture<>();

    private final CompletableFuture<?> ended;

    TakeRecorder(
            CrashPlan plan,
            ScratchPlan scratchPlan,
            RepeatedInput input,
            CompletableFuture<?> stop,
            CrashTester.Listener listener) {
        this.plan = plan;
        this.scratchPlan = scratchPlan;
        this.input = input;
        this.listener = listener;
        ended = CompletableFuture.anyOf(stop, trouble);
    }

    /**
     * Records a take, whose files go into {@code kept}. It finds no shared memory of the take before, and leaves none.
     *
     * @param onCrash is told of a bug on one of the server's threads
     */
    Take record(boolean forceCommits, Resources kept, Consumer<Throwable> onCrash) throws IOException {
        return MountThreads.withOwnIpc(() -> recordHere(forceCommits, kept, onCrash));
    }

    private Take recordHere(boolean forceCommits, Resources kept, Consumer<Throwable> onCrash) throws IOException {
        WriteLog log = kept.keep(new WriteLog(plan.sizeBytes(), WriteLog.MOST_BYTES));
        PrintedOutput output = kept.keep(new PrintedOutput(trouble::complete));
        // A program may open /dev/stdout anew.
        scratchPlan.account().own(output.path());
        try (LoggedDisk disk = new LoggedDisk(log, output, trouble::complete)) {
            try (Scratch scratch = new Scratch(disk, scratchPlan, onCrash)) {
                if (scratchPlan.allowsOwnSharedMemory()) {
                    scratch.sandbox().hide(ScratchPlan.SHARED_MEMORY);
                }
                Take take = forceCommits ? recordForced(scratch, log, output) : recordWatched(scratch, log, output);
                disk.stopLogging();
                return take;
            } finally {
                disk.requireNoFailure();
                requireNoTrouble();
            }
        }
    }

    /** The filesystem is left to itself, and what the program writes to other disks is counted. */
    private Take recordWatched(Scratch scratch, WriteLog log, PrintedOutput output) throws IOException {
        Sandbox sandbox = scratch.sandbox();
        Caches caches = new Caches(scratchPlan.account());
        try (WrittenFiles elsewhere = new WrittenFiles(scratch);
                Watch watch = new Watch(scratch, caches)) {
            watch.onEachTick(elsewhere::update);
            watch.start();
            scratch.populate(ended);
            sandbox.sync();
            long startIndex = log.size();
            long setupBytes = log.writtenBytes();
            watch.beginCount(System.nanoTime());
            elsewhere.reset();
            await(start(sandbox, output), sandbox, output);
            long exitIndex = log.size();
            sandbox.processes().stop();
            writeBack(sandbox);
            WritesElsewhere written = watch.finish();
            // Temporary files wear another disk, but hold nothing that a cut should keep.
            if (!written.temporary()) {
                written.requireNegligible(log.writtenBytes() - setupBytes);
            }
            List<Path> data = elsewhere.list().stream().filter(caches.negate()).toList();
            return new Take(log, startIndex, exitIndex, output, Take.Commits.OWN, data);
        }
    }

    private Take recordForced(Scratch scratch, WriteLog log, PrintedOutput output) throws IOException {
        Sandbox sandbox = scratch.sandbox();
        try (ForcedCommits commits =
                new ForcedCommits(scratchPlan.filesystem(), sandbox.root(), output, trouble::complete)) {
            // A server that the setup starts is part of the program, so it is held up too.
            commits.launch(() -> {
                scratch.populate(ended);
                return scratch;
            });
            sandbox.sync();
            long startIndex = log.size();
            commits.begin();
            await(commits.launch(() -> start(sandbox, output)), sandbox, output);
            long exitIndex = log.size();
            sandbox.processes().stop();
            commits.end();
            writeBack(sandbox);
            Take.Commits how = commits.holdsProgram() ? Take.Commits.FORCED : Take.Commits.BY_CHANCE;
            return new Take(log, startIndex, exitIndex, output, how, List.of());
        }
    }

    private CommandRun start(Sandbox sandbox, PrintedOutput output) throws IOException {
        ProcessBuilder builder = sandbox.builder(plan.command())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(output.path().toFile()))
                .redirectInput(typed ? ProcessBuilder.Redirect.INHERIT : ProcessBuilder.Redirect.PIPE);
        builder.environment().putAll(PseudoTerminal.PLAIN);
        // Python would hold its promises back in a pipeline of the user's.
        builder.environment().putIfAbsent("PYTHONUNBUFFERED", "1");
        // Its compiled modules would be taken for the program's files.
        builder.environment().putIfAbsent("PYTHONDONTWRITEBYTECODE", "1");
        output.begin();
        return new CommandRun(sandbox, builder);
    }

    private void await(CommandRun command, Sandbox sandbox, PrintedOutput output) throws IOException {
        if (!typed) {
            input.feed(command.input());
        }
        if (!command.await(Double.POSITIVE_INFINITY, ended, listener::waitingFor)) {
            sandbox.processes().stop();
            throw new IOException("interrupted while the command ran");
        }
        output.end();
        if (command.status() != 0) {
            String said = output.lastLine(output.size());
            throw new IOException("the command failed with status " + command.status() + " on "
                    + scratchPlan.filesystem() + ", with no power cut" + (said == null ? "" : " (" + said + ")")
                    + "; it starts in a new directory, which --setup and --from can fill, on a drive of --size");
        }
    }

    /** The kernel would do this in its own time, and a cut can come during that too. */
    private static void writeBack(Sandbox sandbox) throws IOException {
        SystemCommand.check("sync", "--file-system", sandbox.root().toString());
    }

    private void requireNoTrouble() throws IOException {
        if (trouble.isDone()) {
            throw trouble.join();
        }
    }
}
