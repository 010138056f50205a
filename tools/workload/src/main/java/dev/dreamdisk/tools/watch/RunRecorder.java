package dev.dreamdisk.tools.watch;

import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.scratch.CommandRun;
import dev.dreamdisk.tools.scratch.Sandbox;
import dev.dreamdisk.tools.scratch.Scratch;
import dev.dreamdisk.tools.scratch.ScratchDisk;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.scratch.UserCommand;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a filesystem, records one command on it, and takes it down. The ring's thread adds the requests. */
public final class RunRecorder {
    private final Job job;
    private final Recording recording = new Recording();
    private final ActivityLog log = new ActivityLog();
    private final CompletableFuture<Boolean> full = new CompletableFuture<>();
    private volatile long startNanos;
    private long endNanos;

    /** Null except while requests are being recorded. */
    private volatile @Nullable FileTable counted;

    /**
     * What to record.
     *
     * @param used the share of the filesystem that is in use when the command starts
     * @param seconds how long to count, after the warm-up, before the command is stopped; may be infinite
     * @param countsStop whether what it writes on being stopped belongs to a run
     * @param onDaemons told of the programs that are waited for, if the command's first process ends before them
     */
    public record Job(
            long sizeBytes,
            Compression compression,
            ScratchPlan plan,
            double used,
            UserCommand command,
            double warmupSeconds,
            double seconds,
            boolean countsStop,
            Consumer<List<String>> onDaemons) {}

    private RunRecorder(Job job) {
        this.job = job;
    }

    /**
     * Refuses a run that does not stand for what the command writes, unless the command failed.
     *
     * @param stop ends the command early
     * @param onCrash told of a bug on one of the server's threads
     */
    public static RecordedRun record(Job job, CompletableFuture<?> stop, Consumer<Throwable> onCrash)
            throws IOException {
        RunRecorder recorder = new RunRecorder(job);
        try (ScratchDisk disk = new ScratchDisk(job.sizeBytes)) {
            try (Scratch scratch =
                    new Scratch(new RecordingExport(disk, job.compression, recorder::take), job.plan, onCrash)) {
                return recorder.record(scratch, disk, stop);
            } finally {
                // That is the cause of whatever else went wrong.
                disk.requireNoFailure();
            }
        }
    }

    private RecordedRun record(Scratch scratch, ScratchDisk disk, CompletableFuture<?> stop) throws IOException {
        WritebackSettings host = WritebackSettings.ofHost();
        List<String> mountOptions = scratch.sandbox().mountOptions();
        RecordedRun.End end;
        WritesElsewhere elsewhere;
        try (Resources opened = new Resources()) {
            FileTable files = opened.keep(new FileTable(
                    scratch.sandbox().root(),
                    (nanos, file, directory) -> log.add(new Activity.Changed(nanos, file, directory))));
            DefaultWriteback writeback = opened.keep(new DefaultWriteback(scratch, files));
            Watch watch = opened.keep(new Watch(scratch));
            Consumer<Activity> sink = log::add;
            if (host.isLate()) {
                sink = sink.andThen(writeback::take);
                writeback.listen(watch.tracer(), watch.device());
                watch.onEachTick(writeback::tick);
            }
            new FilesystemEvents(watch.tracer(), watch.tasks(), watch.device(), files, sink)
                    .listen(job.plan.filesystem(), disk, host);
            watch.onEachTick(files::update);
            watch.start();
            scratch.populate(stop);
            scratch.fillTo(job.used);
            end = run(scratch.sandbox(), watch, files, CompletableFuture.anyOf(stop, full));
            elsewhere = watch.finish();
            if (end.status() == 0 && scratch.isFull()) {
                throw new IOException("the scratch drive filled up, so the command could not write all that it would;"
                        + " give a larger --size, a lower --used or a shorter --for");
            }
        }
        scratch.sandbox().close();
        if (end.status() == 0) {
            requireWhole(elsewhere);
        }
        FilesystemLayout layout =
                new FilesystemLayout(job.plan.filesystem(), scratch.device().path(), disk);
        Attribution attribution = new Attribution(job.plan, layout, startNanos);
        attribution.apply(recording, log.inOrder());
        BitSet needless = attribution.needlessWrites();
        recording.drop(needless);
        return new RecordedRun(
                job.plan.filesystem(),
                recording,
                (double) (endNanos - startNanos) * 1e-9,
                layout.fixed(),
                attribution.survivingFiles(),
                new RecordedRun.End(
                        end.status(),
                        end.interrupted(),
                        end.entries() - needless.get(0, end.entries()).cardinality()),
                attribution.events(),
                mountOptions);
    }

    private RecordedRun.End run(Sandbox sandbox, Watch watch, FileTable files, CompletableFuture<?> stop)
            throws IOException {
        if (job.warmupSeconds == 0) {
            beginCount(sandbox, watch, files);
        }
        CommandRun command = new CommandRun(sandbox, sandbox.builder(job.command));
        if (job.warmupSeconds > 0) {
            if (command.await(job.warmupSeconds, stop, daemons -> {}) || stop.isDone()) {
                sandbox.processes().stop();
                if (!stop.isDone() && command.status() != 0) {
                    return new RecordedRun.End(command.status(), false, 0);
                }
                throw new IOException("the command ended within its --warmup, so nothing was counted; shorten that");
            }
            beginCount(sandbox, watch, files);
        }
        boolean ended = command.await(job.seconds, stop, job.onDaemons);
        boolean interrupted = !ended && stop.isDone();
        if (ended
                && command.leftDaemons()
                && command.status() == 0
                && !job.countsStop
                && Double.isFinite(job.seconds)) {
            // A daemon's exit status goes to no one, so this is all that shows of its crash.
            throw new IOException("what the command left running ended after "
                    + Human.duration((double) (System.nanoTime() - startNanos) * 1e-9)
                    + ", before --for was up, and may have failed; if it is meant to end, leave out --for");
        }
        if (!ended && job.countsStop) {
            sandbox.processes().stop();
        }
        int entries = recording.size();
        sandbox.sync();
        counted = null;
        endNanos = System.nanoTime();
        watch.endCount(endNanos);
        sandbox.processes().stop();
        return new RecordedRun.End(ended ? command.status() : 0, interrupted, entries);
    }

    private void beginCount(Sandbox sandbox, Watch watch, FileTable files) throws IOException {
        sandbox.sync();
        startNanos = System.nanoTime();
        log.beginCount(startNanos);
        watch.beginCount(startNanos);
        files.update();
        counted = files;
    }

    private void requireWhole(WritesElsewhere elsewhere) throws IOException {
        if (recording.isFull()) {
            throw new IOException("the recording reached its limit of " + Human.count(Recording.MAX_ENTRIES)
                    + " pages and flushes after " + Human.duration(recording.seconds(recording.size() - 1))
                    + "; measure a part of the work, with a shorter --for or a smaller input");
        }
        elsewhere.requireNegligible(recording.bytesWritten());
        if (recording.bytesWritten() == 0) {
            throw new IOException("the command wrote nothing to the scratch drive, so there is nothing to measure;"
                    + " have it use relative paths, or give its directories with --path");
        }
    }

    private void take(TraceRequest request) {
        FileTable files = counted;
        if (files != null) {
            recording.add(request, System.nanoTime() - startNanos);
            files.update();
            if (recording.isFull()) {
                full.complete(true);
            }
        }
    }
}
