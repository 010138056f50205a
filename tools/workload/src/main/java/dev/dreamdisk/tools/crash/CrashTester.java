package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.ScratchDevice;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Tests one program against power cuts, on one filesystem after another. */
public final class CrashTester implements Closeable {
    /** Is told how a test is getting on. */
    public interface Listener {
        void recording(boolean commitsForced);

        /** The command's first process has ended, and these programs of its go on. */
        void waitingFor(List<String> daemons);

        /** Called on several threads. */
        void checked(int states, int planned);
    }

    private final CrashPlan plan;
    private final CompletableFuture<?> stop;
    private final Consumer<Throwable> onCrash;
    private final SaveDirectory saves;
    private final RepeatedInput input;

    /** {@code stop} ends a test early, and {@code onCrash} is told of a bug on one of the server's threads. */
    public CrashTester(
            CrashPlan plan, InputStream commandsInput, CompletableFuture<?> stop, Consumer<Throwable> onCrash)
            throws IOException {
        this.plan = plan;
        this.stop = stop;
        this.onCrash = onCrash;
        ScratchDevice.requireRoot();
        saves = new SaveDirectory(plan.save());
        input = new RepeatedInput(commandsInput);
    }

    /**
     * Records the program twice, since forced commits show some bugs and hide others, and checks the states of both.
     *
     * @throws IOException where there can be no verdict
     */
    public CrashResult test(ScratchPlan scratchPlan, Listener listener) throws IOException {
        try (Resources kept = new Resources()) {
            ImageBuilder images = kept.keep(new ImageBuilder());
            Exploration exploration = new Exploration(plan, scratchPlan, images, stop);
            FilesystemTrial trial = new FilesystemTrial(plan, scratchPlan, exploration, stop);
            List<Take> takes = new ArrayList<>();
            for (boolean forceCommits : new boolean[] {false, true}) {
                listener.recording(forceCommits);
                Take take =
                        new TakeRecorder(plan, scratchPlan, input, stop, listener).record(forceCommits, kept, onCrash);
                trial.admit(take);
                takes.add(take);
            }
            return trial.judge(takes, new FailureExplainer(scratchPlan, exploration, images, saves), listener);
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
