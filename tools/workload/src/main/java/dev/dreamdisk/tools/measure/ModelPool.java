package dev.dreamdisk.tools.measure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;

/** Runs scale models side by side, one on each core, in the order in which they are asked for. */
final class ModelPool implements AutoCloseable {
    /** Small enough to be written dozens of times over in a second. */
    private static final long MODEL_BYTES = 128L << 20;

    /** The work after which a model counts as one that does not settle: some five seconds of a core. */
    private static final double BUDGET = 10e6;

    private interface Task<T> {
        T run() throws IOException;
    }

    private final ExecutorService cores =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    private final AtomicInteger asked = new AtomicInteger();
    private final AtomicInteger done = new AtomicInteger();
    private final DoubleConsumer progress;
    private final BooleanSupplier stop;

    /** {@code progress} is given the share of the models that are done, and {@code stop} gives them all up. */
    ModelPool(DoubleConsumer progress, BooleanSupplier stop) {
        this.progress = progress;
        this.stop = () -> stop.getAsBoolean() || cores.isShutdown();
    }

    /** The steady state of a small model. Its life is good for a ratio to another's. */
    CompletableFuture<SteadyState> small(Scenario scenario) {
        return submit(() -> new ScaleModel(scenario, MODEL_BYTES).settle(BUDGET, stop));
    }

    /** The steady state of {@code small}, which is of this scenario, with its life corrected for the model's size. */
    CompletableFuture<SteadyState> fullSize(Scenario scenario, CompletableFuture<SteadyState> small) {
        return scenario.scale(MODEL_BYTES) == 1
                ? small
                : submit(() -> SizeCorrection.of(scenario, MODEL_BYTES, stop))
                        .thenCombine(
                                small,
                                (size, steady) -> new SteadyState(
                                        steady.status(),
                                        steady.lifetimeBytes() * size.factor(),
                                        size.limit().orElse(steady.limit()),
                                        size.keptPace()));
    }

    /** Waits for a result, and throws what its model threw. */
    <T> T await(CompletableFuture<T> result) throws IOException {
        try {
            T value = result.join();
            if (stop.getAsBoolean()) {
                throw new NotSettledException(true);
            }
            return value;
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof UncheckedIOException cause) {
                throw cause.getCause();
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    @Override
    public void close() {
        cores.shutdownNow();
    }

    private <T> CompletableFuture<T> submit(Task<T> task) {
        asked.incrementAndGet();
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return task.run();
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    } finally {
                        progress.accept((double) done.incrementAndGet() / asked.get());
                    }
                },
                cores);
    }
}
