package dev.dreamdisk.tools.text;

import java.io.Closeable;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, shown only on a terminal. Thread-safe. */
public final class Progress implements Closeable {
    private static final int STEPS = 1000;

    private final @Nullable ProgressBar bar;

    public Progress(String task) {
        bar = !Terminal.isTerminal(2)
                ? null
                : new ProgressBarBuilder()
                        .setTaskName(task)
                        .setInitialMax(STEPS)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setConsumer(new me.tongfei.progressbar.DelegatingProgressBarConsumer(
                                line -> System.err.print("\r" + line), 79))
                        .setUpdateIntervalMillis(200)
                        .build();
    }

    public void show(double share) {
        if (bar != null) {
            bar.stepTo((long) (Math.min(1, share) * STEPS));
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            System.err.print("\r" + " ".repeat(79) + "\r");
        }
    }
}
