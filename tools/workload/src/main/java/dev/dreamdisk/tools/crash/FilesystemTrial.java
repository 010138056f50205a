package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges the takes of one filesystem. It makes sure that a pass means something, and that a failure is the state's. */
final class FilesystemTrial {
    private static final Logger LOG = LoggerFactory.getLogger(FilesystemTrial.class);

    /** The time limits, where the user sets none. Recovery may be much slower than a clean start. */
    private static final double FINISHED_LIMIT_SECONDS = 120;

    private static final double LEAST_LIMIT_SECONDS = 30;
    private static final double LIMIT_OVER_FINISHED = 20;

    private final CrashPlan plan;
    private final ScratchPlan scratchPlan;
    private final CompletableFuture<?> stop;
    private final Exploration exploration;
    private final Set<CrashResult.Remark> remarks = EnumSet.noneOf(CrashResult.Remark.class);
    private double limitSeconds;

    FilesystemTrial(CrashPlan plan, ScratchPlan scratchPlan, Exploration exploration, CompletableFuture<?> stop) {
        this.plan = plan;
        this.scratchPlan = scratchPlan;
        this.exploration = exploration;
        this.stop = stop;
        limitSeconds = plan.limitSeconds() > 0 ? plan.limitSeconds() : FINISHED_LIMIT_SECONDS;
    }

    /** Refuses a take in which no cut could show anything, or in which every cut would. */
    void admit(Take take) throws IOException {
        CrashState finished = CrashState.flushPoint(Cut.finished(take));
        if (exploration.filesAt(Cut.initial(take)).equals(exploration.filesAt(finished.cut()))) {
            throw new IOException(
                    "the command changed no file on the scratch drive, so a power cut has nothing to lose;"
                            + " have it use relative paths, or give its directory to --path");
        }
        try (ReadWatch elsewhere = new ReadWatch(take.filesElsewhere())) {
            CheckOutcome outcome = exploration.check(finished, 1, limitSeconds).get(0);
            if (!outcome.passed()) {
                throw new IOException(refusal(outcome));
            }
            Optional<Path> read = elsewhere.firstRead();
            if (read.isPresent()) {
                throw new IOException("the command wrote " + read.get()
                        + " outside the scratch drive, where no cut reaches it, and the check reads it; add --path "
                        + Human.shellWord(String.valueOf(read.get().getParent()))
                        + ", or have the command print what the check needs");
            }
        }
        if (take.output().size() == 0) {
            remarks.add(CrashResult.Remark.NOTHING_PRINTED);
        }
        if (take.commits() == Take.Commits.BY_CHANCE) {
            remarks.add(CrashResult.Remark.COMMITS_BY_CHANCE);
        }
    }

    CrashResult judge(List<Take> takes, FailureExplainer explainer, CrashTester.Listener listener) throws IOException {
        StatePlan states = StatePlan.of(takes, plan.states(), plan.tearBytes(), plan.seed());
        int jobs =
                rehearse(takes.get(0), Math.min(mostJobs(takes), states.states().size()));
        long startNanos = System.nanoTime();
        Findings findings = exploration.checkAll(states.states(), jobs, limitSeconds, listener);
        double seconds = (double) (System.nanoTime() - startNanos) * 1e-9;
        if (jobs > 1 && !failAloneToo(findings)) {
            remarks.add(CrashResult.Remark.CHECKS_CLASH);
            findings = exploration.checkAll(states.states(), 1, limitSeconds, listener);
            seconds = (double) (System.nanoTime() - startNanos) * 1e-9;
        }
        if (!stop.isDone() && findings.states() < states.states().size()) {
            remarks.add(CrashResult.Remark.GAVE_UP);
        }
        if (!stop.isDone() && findings.failures().isEmpty() && exploration.usedPromises()) {
            requireTimelyOutput(takes);
        }
        List<CrashFailure> failures = new ArrayList<>();
        for (Findings.Found found : findings.failures()) {
            failures.add(
                    explainer.explain(found, findings.states(found.outcome().kind())));
        }
        return new CrashResult(
                scratchPlan.filesystem(),
                states.possible(),
                findings.states(),
                states.flushPoints(),
                findings.flushPoints(),
                findings.checksRun(),
                seconds,
                limitSeconds,
                remarks,
                failures);
    }

    /** A failure stands however late the promises came, but a pass that rests on them does not. */
    private static void requireTimelyOutput(List<Take> takes) throws IOException {
        if (takes.stream().allMatch(take -> take.output().size() == 0)) {
            throw new IOException("the check uses $ACKED, but the command printed nothing to its standard output, so no"
                    + " promise was tested; have it print a line for each update that it acknowledges, or add '2>&1'"
                    + " if those go to standard error");
        }
        // One take's lines may be late by chance.
        if (takes.stream().allMatch(take -> take.output().wasBuffered())) {
            throw new IOException("the command's lines came in blocks or all at its end, so the cuts before that had"
                    + " no promise to test; have it flush each line, or put 'stdbuf -oL' before a program that prints"
                    + " into a pipe; if they are only a summary, add '| tail -n 1'");
        }
    }

    /** Checks the finished run on all jobs at once. That sets the time limit, and shows how many jobs the check bears. */
    private int rehearse(Take take, int jobs) throws IOException {
        List<CheckOutcome> outcomes = exploration.check(CrashState.flushPoint(Cut.finished(take)), jobs, limitSeconds);
        if (plan.limitSeconds() == 0) {
            double slowest = outcomes.stream()
                    .filter(CheckOutcome::passed)
                    .mapToDouble(CheckOutcome::seconds)
                    .max()
                    .orElse(FINISHED_LIMIT_SECONDS / LIMIT_OVER_FINISHED);
            limitSeconds = Math.max(LEAST_LIMIT_SECONDS, LIMIT_OVER_FINISHED * slowest);
        }
        if (jobs == 1 || stop.isDone() || outcomes.stream().allMatch(CheckOutcome::passed)) {
            return jobs;
        }
        LOG.debug("The finished run, checked side by side: {}", outcomes);
        remarks.add(CrashResult.Remark.CHECKS_CLASH);
        return 1;
    }

    /** A check may have failed only because another had its temporary file, or the processor. */
    private boolean failAloneToo(Findings findings) throws IOException {
        for (Findings.Found found : findings.failures()) {
            CheckOutcome alone =
                    exploration.check(found.state(), 1, limitSeconds).get(0);
            if (!stop.isDone() && !alone.kind().equals(found.outcome().kind())) {
                LOG.debug("State {} gave {} beside others, and {} alone", found.number(), found.outcome(), alone);
                return false;
            }
        }
        return true;
    }

    private int mostJobs(List<Take> takes) throws IOException {
        long imageBytes =
                takes.stream().mapToLong(take -> take.log().imageBytes()).max().orElseThrow();
        long room = Files.getFileStore(Path.of(System.getProperty("java.io.tmpdir")))
                .getUsableSpace();
        // Images on disk leave half of its room free.
        long fit = imageBytes <= ImageBuilder.MOST_BYTES_IN_MEMORY ? plan.jobs() : room / 2 / imageBytes;
        return (int) Math.max(1, Math.min(plan.jobs(), fit));
    }

    private String refusal(CheckOutcome outcome) {
        String where = " on the finished run on " + scratchPlan.filesystem() + ", with no power cut";
        List<String> lines = outcome.output().lines().toList();
        String said = lines.isEmpty()
                ? ""
                : " (" + String.join(" ", lines.subList(Math.max(0, lines.size() - 3), lines.size())) + ")";
        return switch (outcome.cause()) {
            case CHECK -> "the check fails with status " + outcome.status() + where + said + "; mend it first";
            case TIMEOUT ->
                "the check did not end within " + Human.duration(limitSeconds) + where + said
                        + "; mend it, or give a longer --timeout";
            case FILESYSTEM -> "the filesystem failed" + where + said + "; choose another with --fs";
        };
    }
}
