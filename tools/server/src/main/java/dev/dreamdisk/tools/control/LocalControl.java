package dev.dreamdisk.tools.control;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.drive.Checker;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.nbd.server.NbdServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Controls a drive of this process. For a served drive each call is passed to the drive's thread, so any thread may
 * call.
 */
public final class LocalControl implements Control {
    /** Something to do on the drive's thread. */
    private interface Task<T> {
        T run() throws IOException;
    }

    private final Hfsl drive;
    private final @Nullable NbdServer server;
    private final Supplier<ChangeWatch> watches;

    LocalControl(Hfsl drive, @Nullable NbdServer server, Supplier<ChangeWatch> watches) {
        this.watches = watches;
        this.drive = drive;
        this.server = server;
    }

    /** Controls a drive that is not being served. Closing the control closes the drive. */
    static LocalControl stopped(Hfsl drive) {
        return new LocalControl(drive, null, () -> ChangeWatch.UNCHANGING);
    }

    /** For a drive that is not a {@link ServedImage}. */
    public static LocalControl served(Hfsl drive, NbdServer server) {
        return new LocalControl(drive, server, () -> {
            throw new IllegalArgumentException("this drive cannot be copied while it is served; stop its server");
        });
    }

    @Override
    public DriveStatus status() throws IOException {
        return run(() -> drive.inspect().capture()).get();
    }

    @Override
    public Location locate(long offset) throws IOException {
        return run(() -> drive.inspect().locate(offset));
    }

    @Override
    public WordlineInfo wordline(long index) throws IOException {
        return run(() -> drive.inspect().wordline(index));
    }

    @Override
    public Map<String, String> set(Map<String, String> changes) throws IOException {
        return run(() -> {
            drive.set(changes);
            return drive.settings().asMap();
        });
    }

    @Override
    public void age(long cycles, double idleSeconds) throws IOException {
        run(() -> {
            drive.age(cycles, idleSeconds);
            return true;
        });
    }

    @Override
    public void mark() throws IOException {
        run(() -> {
            drive.mark();
            return true;
        });
    }

    @Override
    public FaultControl faults() {
        return new FaultControl() {
            @Override
            public Settings settings() {
                return drive.settings();
            }

            @Override
            public FaultStatus status() throws IOException {
                return run(() -> drive.inspect().faults());
            }

            @Override
            public ActiveFault inject(Fault fault) throws IOException {
                return run(() -> drive.faults().inject(fault));
            }

            @Override
            public PowerLoss cutPower(Fault fault) throws IOException {
                drive.faults().checkCuttable();
                // A drive that is open read-only refuses even this, and so keeps its clients.
                run(() -> drive.faults().clear(none -> false));
                Task<PowerLoss> cut = () -> drive.faults().cutPower(fault);
                return server == null ? cut.run() : await(server.cutPower(cut::run));
            }

            @Override
            public List<ActiveFault> clear(Fault.@Nullable Kind kind) throws IOException {
                return run(() -> {
                    if (server != null && (kind == null || kind == Fault.Kind.SLOW)) {
                        server.endDelays();
                    }
                    return drive.faults()
                            .clear(active -> kind == null || active.fault().kind() == kind);
                });
            }
        };
    }

    @Override
    public ChangeWatch watch() {
        return watches.get();
    }

    @Override
    public CheckReport check(java.util.function.DoubleConsumer progress) throws IOException {
        Checker checker = drive.newChecker();
        while (!checker.isDone()) {
            progress.accept(run(() -> {
                checker.step();
                return (double) checker.bytesDone() / (double) drive.sizeBytes();
            }));
        }
        return checker.report();
    }

    @Override
    public void close() throws IOException {
        if (server == null) {
            drive.close();
        }
    }

    private <T> T run(Task<T> task) throws IOException {
        return server == null ? task.run() : await(server.submit(task::run));
    }

    private static <T> T await(CompletableFuture<T> result) throws IOException {
        try {
            return result.join();
        } catch (CompletionException failed) {
            if (failed.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
    }
}
