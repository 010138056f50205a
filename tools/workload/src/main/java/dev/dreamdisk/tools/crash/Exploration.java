package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.DiskImage;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Mounts and checks states of one filesystem. A mount is mostly waiting, so several are under way at once. Thread-safe. */
final class Exploration {
    /** Each hang costs the whole time limit, and more of them tell nothing new. */
    private static final int MOST_HANGS = 3;

    private static final int SIGINT_STATUS = 128 + 2;

    private final ScratchPlan scratchPlan;
    private final ImageBuilder images;
    private final StateChecker checker;
    private final CompletableFuture<?> stop;
    private final Map<Cut, FileListing> listed = new HashMap<>();

    Exploration(CrashPlan plan, ScratchPlan scratchPlan, ImageBuilder images, CompletableFuture<?> stop) {
        this.scratchPlan = scratchPlan;
        this.images = images;
        this.stop = stop;
        checker = new StateChecker(plan, stop);
    }

    /** The files of a state that must be readable. */
    FileListing files(CrashState state) throws IOException {
        return MountThreads.alone(() -> {
            try (DiskImage image = images.build(state);
                    StateMount mount = new StateMount(image, scratchPlan)) {
                return mount.files();
            }
        });
    }

    /** The files at a cut with nothing at risk, such as the finished run, with which each failure is compared. */
    synchronized FileListing filesAt(Cut cut) throws IOException {
        FileListing files = listed.get(cut);
        if (files == null) {
            files = files(CrashState.flushPoint(cut));
            listed.put(cut, files);
        }
        return files;
    }

    /** Checks one state so many times at once. */
    List<CheckOutcome> check(CrashState state, int jobs, double limitSeconds) throws IOException {
        return MountThreads.run(jobs, jobs > 1, () -> {
            try (DiskImage image = images.build(state);
                    StateMount mount = new StateMount(image, scratchPlan)) {
                mount.files();
                return checker.check(mount, state.cut(), limitSeconds);
            } catch (StateMount.BrokenFilesystemException broken) {
                return CheckOutcome.of(broken);
            }
        });
    }

    Findings checkAll(List<CrashState> states, int jobs, double limitSeconds, CrashTester.Listener listener)
            throws IOException {
        Findings findings = new Findings();
        AtomicInteger next = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        MountThreads.run(jobs, jobs > 1, () -> {
            try {
                while (!stop.isDone() && findings.hangs() < MOST_HANGS) {
                    int index;
                    DiskImage image;
                    // The images are built in the states' order, in which that is quick.
                    synchronized (next) {
                        index = next.getAndIncrement();
                        if (index >= states.size()) {
                            break;
                        }
                        image = images.build(states.get(index));
                    }
                    try (image) {
                        checkOne(image, states.get(index), index + 1, limitSeconds, findings);
                    }
                    listener.checked(done.incrementAndGet(), states.size());
                }
                return findings;
            } catch (IOException failure) {
                if (stopsSoon()) {
                    return findings;
                }
                throw failure;
            } finally {
                // If this thread has failed, the others end too.
                next.set(states.size());
            }
        });
        return findings;
    }

    /** Whether any check so far has looked at $ACKED. */
    boolean usedPromises() {
        return checker.usedPromises();
    }

    /** Ctrl-C can kill a child that has not yet left the terminal's session, a little before this process hears of it. */
    private boolean stopsSoon() {
        return stop.thenApply(done -> true)
                .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                .join();
    }

    private void checkOne(DiskImage image, CrashState state, int number, double limitSeconds, Findings findings)
            throws IOException {
        try (StateMount mount = new StateMount(image, scratchPlan)) {
            Findings.Key key = Findings.Key.of(state.cut(), mount.files().digest());
            if (findings.claim(key, state)) {
                CheckOutcome outcome = checker.check(mount, state.cut(), limitSeconds);
                if (!(outcome.status() == SIGINT_STATUS ? stopsSoon() : stop.isDone())) {
                    findings.add(key, new Findings.Found(number, state, state.fates(), outcome));
                }
            }
        } catch (StateMount.BrokenFilesystemException broken) {
            Findings.Key own = Findings.Key.of(state.cut(), number);
            findings.claim(own, state);
            findings.add(own, new Findings.Found(number, state, state.fates(), CheckOutcome.of(broken)));
        }
    }
}
