package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.kernel.Attachment;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.nbd.transport.Tls;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.attach.SdNotify;
import dev.dreamdisk.tools.attach.SocketActivation;
import dev.dreamdisk.tools.attach.TmpfsImage;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.control.ControlServer;
import dev.dreamdisk.tools.control.ServedImage;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.metrics.MetricsAddress;
import dev.dreamdisk.tools.metrics.MetricsServer;
import dev.dreamdisk.tools.record.DriveAtStart;
import dev.dreamdisk.tools.record.RecordFile;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.serve.BackgroundMaintenance;
import dev.dreamdisk.tools.serve.DriveExport;
import dev.dreamdisk.tools.serve.Endpoint;
import dev.dreamdisk.tools.serve.Greeting;
import dev.dreamdisk.tools.text.Terminal;
import dev.dreamdisk.tools.view.Prometheus;
import dev.dreamdisk.tools.view.WearText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Serve an image over NBD, creating it if it is missing.")
final class ServeCommand extends ImageCommand {
    private static final double MAX_TIME_SCALE = 1e9;

    enum Timing {
        OFF,
        REAL
    }

    @Mixin
    private DriveOptions driveOptions;

    @Mixin
    private ListenOptions listen;

    @Mixin
    private AttachOptions attach;

    @Option(
            names = "--run",
            paramLabel = "COMMAND",
            description =
                    "Run this shell command with $$uri and $$drive_bytes set (and $$device under --attach), then stop, print the wear and exit with its status. Its PATH has fio-job, with-ext4 and with-device.")
    private @Nullable String command;

    @Option(names = "--read-only", description = "Refuse writes, and leave the image as it is.")
    private boolean readOnly;

    @Option(
            names = "--reserve",
            description = "Take the host's space for the whole image now, so that no write can lack it.")
    private boolean reserve;

    @Option(
            names = "--time-scale",
            paramLabel = "X",
            description = "Run the device clock X times as fast as the real one. Default: 1.")
    private double timeScale = 1;

    @Option(
            names = "--timing",
            paramLabel = "off|real",
            description = "With real, replies wait for their modelled completion. Default: off.")
    private Timing timing = Timing.OFF;

    @Option(
            names = "--record",
            paramLabel = "TRACE",
            description = "Add every request to this file, for replay. It holds sizes, and no contents.")
    private @Nullable Path record;

    @Option(
            names = "--metrics",
            paramLabel = "[HOST:]PORT",
            description = "Serve Prometheus metrics over HTTP, on 127.0.0.1 unless a host is named.")
    private @Nullable String metricsAddress;

    @SuppressWarnings("unused") // ConfigFile has replaced it by the time of parsing.
    @Option(
            names = ConfigFile.OPTION,
            paramLabel = "FILE",
            description = "Take options from a TOML file, and settings from its [set] table.")
    private @Nullable Path config;

    private final Resources opened = new Resources();

    @Override
    public Integer call() throws IOException {
        if (!(timeScale >= 0 && timeScale <= MAX_TIME_SCALE)) {
            throw new IllegalArgumentException("--time-scale cannot be " + timeScale + "; it takes 0 to 1e9");
        }
        if (SocketActivation.isInUse()) {
            // Standard output is the client's, which may be copying the drive to it, and a policy may print.
            System.setOut(System.err);
        }
        Map<String, String> given = driveOptions.given();
        Tls tls = listen.check();
        attach.check(image);
        if (record != null
                && record.toAbsolutePath()
                        .normalize()
                        .equals(image.toAbsolutePath().normalize())) {
            throw new IllegalArgumentException("--record names the image; give the record a file of its own");
        }
        CompletableFuture<Boolean> signalled = Shutdown.onSignal();
        try (opened) {
            try {
                return serve(given, tls, signalled);
            } catch (Error fatal) {
                // Closing could wait for long, or save a drive that is halfway through a change.
                FatalError.end(fatal);
                throw fatal;
            }
        }
    }

    private int serve(Map<String, String> given, @Nullable Tls tls, CompletableFuture<Boolean> signalled)
            throws IOException {
        // An image is opened first, to say that it is in use; a new one is made last, so that a refusal leaves nothing.
        boolean missing = !readOnly && !Files.exists(image);
        Settings fresh = missing ? Settings.of(given) : null;
        ServedImage existing = missing ? null : opened.keep(open());
        Endpoint endpoint = opened.keep(listen.listen(image));
        MetricsServer metrics =
                metricsAddress == null ? null : opened.keep(new MetricsServer(MetricsAddress.parse(metricsAddress)));
        if (fresh != null) {
            if (record != null) {
                RecordFile.check(record, new DriveAtStart(fresh.bytes(Setting.SIZE), false, true));
            }
            Images.create(image, fresh);
        }
        ServedImage served = existing == null ? opened.keep(open()) : existing;
        Hfsl drive = served.drive();
        ControlServer control = openControl();
        Map<String, String> changes = existing == null ? Map.of() : driveOptions.changesTo(drive.settings(), given);
        Settings settings = drive.settings().change(changes);
        boolean blank = drive.isBlank();
        RecordFile recordFile = openRecord(drive, settings, blank);
        if (!settings.asMap().equals(drive.settings().asMap())) {
            apply(changes, drive);
        }
        if (!readOnly) {
            TmpfsImage.warnIfTooLarge(image);
        }
        if (reserve && !readOnly) {
            drive.reserveSpace();
        }
        warn(drive.settings());
        opened.keep(() -> DriveExport.warnOfPendingPowerCuts(drive));
        NbdServer server = opened.keep(NbdServer.start(
                export(drive, recordFile), new ServerOptions(tls, attach.threadHook(), FatalError::end)));
        Attachment attachment = attach.attach(server, image, readOnly);
        Path device = attachment == null ? null : opened.keep(attachment).device();
        server.listen(endpoint.channel());
        opened.keep(BackgroundMaintenance.start(drive, server));
        startControlAndMetrics(served.control(server), control, metrics);
        SdNotify.ready("Serving " + (device == null ? endpoint.uri() : device));
        if (command == null) {
            if (SocketActivation.isInUse()) {
                announce(endpoint, device);
            } else {
                out().print(Greeting.of(image, drive, blank, endpoint, device));
                out().flush();
            }
            signalled.join();
            SdNotify.stopping();
            return 0;
        }
        announce(endpoint, device);
        int status = run(command, endpoint, device, drive.sizeBytes(), signalled);
        if (attachment != null) {
            attachment.close();
        }
        server.close();
        DriveStatus wear = drive.status();
        spec.commandLine().getErr().print("\n" + new WearText(name(), wear, false, Terminal.PLAIN).summary());
        return status;
    }

    private void startControlAndMetrics(
            Control drive, @Nullable ControlServer control, @Nullable MetricsServer metrics) {
        if (control != null) {
            control.start(drive);
        }
        if (metrics != null) {
            metrics.publish(() -> Prometheus.of(image.toString(), drive.status(), false));
            PrintWriter err = spec.commandLine().getErr();
            err.println("Metrics at " + metrics.url());
            err.flush();
        }
    }

    /**
     * Prints the address on standard error, for when standard output belongs to the {@code --run} command or to the
     * client that started us.
     */
    private void announce(Endpoint endpoint, @Nullable Path device) {
        PrintWriter err = spec.commandLine().getErr();
        err.println("Serving " + name() + " at " + endpoint.uri() + (device == null ? "" : " and " + device));
        err.flush();
    }

    /** Applies the settings, and prints each change because it stays in the image. */
    private void apply(Map<String, String> changes, Hfsl drive) throws IOException {
        Map<String, String> before = drive.settings().asMap();
        drive.set(changes);
        PrintWriter err = spec.commandLine().getErr();
        drive.settings().asMap().forEach((key, value) -> {
            if (!value.equals(before.get(key))) {
                err.println("Changed " + key + " from " + before.get(key) + " to " + value);
            }
        });
        err.flush();
    }

    private @Nullable RecordFile openRecord(Hfsl drive, Settings settings, boolean blank) throws IOException {
        if (record == null) {
            return null;
        }
        boolean written = DerivedStats.of(drive.status(), false).count(Counter.HOST_WRITES) > 0;
        return opened.keep(new RecordFile(
                record, new DriveAtStart(drive.sizeBytes(), written, blank), RecordingExport.compressionFor(settings)));
    }

    private static Export export(Hfsl drive, @Nullable RecordFile recordFile) {
        Export export = new DriveExport(drive);
        if (recordFile == null) {
            return export;
        }
        recordFile.follow(drive::layout);
        return new RecordingExport(export, recordFile.compression(), recordFile);
    }

    private ServedImage open() throws IOException {
        return new ServedImage(image, RunOptions.served(!readOnly, timing == Timing.REAL, timeScale));
    }

    /** Opens the control socket. Returns null where no socket can be made, as on a read-only or shared filesystem. */
    private @Nullable ControlServer openControl() throws IOException {
        try {
            return opened.keep(new ControlServer(image));
        } catch (UnixListener.UnsuitablePlaceException unsuitable) {
            if (!readOnly) {
                LoggerFactory.getLogger(ServeCommand.class)
                        .warn(
                                "Other commands cannot reach this image until its server stops: {}",
                                unsuitable.getMessage());
            }
            return null;
        }
    }

    private int run(
            String shellCommand,
            Endpoint endpoint,
            @Nullable Path device,
            long driveBytes,
            CompletableFuture<Boolean> signalled)
            throws IOException {
        ProcessBuilder builder =
                attach.userCommand("/bin/sh", "-c", shellCommand).inheritIO();
        builder.environment().put("uri", endpoint.uri());
        builder.environment().put("drive_bytes", Long.toString(driveBytes));
        if (device != null) {
            builder.environment().put("device", device.toString());
        }
        Process process = builder.start();
        CompletableFuture.anyOf(process.onExit(), signalled).join();
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
        }
        return process.onExit().join().exitValue();
    }
}
