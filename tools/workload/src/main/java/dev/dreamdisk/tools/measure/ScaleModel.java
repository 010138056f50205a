package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.replay.RecordedSizes;
import dev.dreamdisk.tools.replay.SteadyStateDriver;
import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A drive of a scenario's kind that stores no data, made smaller if need be, under its load. An instance is used once. */
final class ScaleModel {
    static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;

    /** Time enough to fold an SLC cache. Longer pauses are cut to this, or the loops would age the data by centuries. */
    private static final double LONGEST_PAUSE_SECONDS = 60;

    /** The host's overwrites in half a life, for each cycle of the cells, if write amplification is 2. */
    private static final double MID_LIFE = 0.25;

    /** A model that has used more of its life by the time that it has settled is too young to stand for an old one. */
    private static final double MOST_LIFE_USED = 0.3;

    /** A drive that ends less than this share of the time behind has only a burst to work off. */
    private static final double LATE_SHARE = 0.1;

    private final Scenario scenario;
    private final boolean movesStaticData;
    private final double scale;
    private final Settings settings;
    private final RecordedSizes sizes;
    private final TracedDrive traced;
    private final Hfsl drive;
    private final int wordlines;
    private final Load.Player workload;

    /**
     * A model that leaves static data where it is. A young drive moves that data every few cycles, and an old one so seldom
     * that it hardly touches garbage collection; the estimator reckons with those moves.
     */
    ScaleModel(Scenario scenario, long modelBytes) throws IOException {
        this(scenario, modelBytes, false);
    }

    ScaleModel(Scenario scenario, long modelBytes, boolean movesStaticData) throws IOException {
        this.movesStaticData = movesStaticData;
        this.scenario = scenario;
        scale = scenario.scale(modelBytes);
        settings = scenario.scaledSettings(modelBytes);
        SettingWarnings.requireHeapToFill(settings);
        sizes = new RecordedSizes(settings);
        traced = new TracedDrive(
                movesStaticData
                        ? settings
                        : settings.change(Map.of(Setting.LEVELING_GAP.key(), "1", Setting.RETIRE.key(), "off")),
                sizes.lengths(() -> Integer.MAX_VALUE));
        drive = traced.drive();
        wordlines = drive.status().geometry().wordlines();
        workload = scenario.load().start(this);
    }

    /** The model's size over the drive's. */
    double scale() {
        return scale;
    }

    /** The model's PCM over the drive's. It is more than {@link #scale} where PCM would otherwise be too small to work. */
    double pcmScale() {
        return (double) settings.bytes(Setting.PCM_SIZE)
                / (double) scenario.drive().bytes(Setting.PCM_SIZE);
    }

    Settings settings() {
        return settings;
    }

    long pages() {
        return drive.sizeBytes() / PAGE_BYTES;
    }

    int wordlines() {
        return wordlines;
    }

    Hfsl drive() {
        return drive;
    }

    void fill(long pages) throws DriveException {
        SteadyStateDriver.fill(drive, pages * PAGE_BYTES);
        if (drive.isReadOnly()) {
            throw new IllegalArgumentException("the drive wears out before it is full once; give it a longer life");
        }
    }

    void pause(double seconds) throws DriveException {
        traced.moveTo(traced.nowSeconds() + Math.min(seconds, LONGEST_PAUSE_SECONDS));
    }

    /** Notes what the page that holds this byte compresses to. Other pages do not compress. */
    void noteSize(long offset, short storedBytes) {
        sizes.note(offset, storedBytes);
    }

    void write(long offset, long bytes) throws DriveException {
        drive.write(offset, bytes, null, null, Hint.NONE, false);
    }

    /** Loops the load until it has settled, and refuses if that takes more than {@code budget} work. */
    SteadyState settle(double budget, BooleanSupplier stop) throws IOException {
        try {
            workload.age(movesStaticData ? 0 : MID_LIFE * settings.wearModel().limitCycles() * (double) pages());
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
        DriveStatus status = new SteadyStateDriver(drive, budget, stop).measure(this::loop);
        if (!movesStaticData && status.wear().lifeUsed() > MOST_LIFE_USED) {
            // The drive has so few cycles that it is young all its life.
            return new ScaleModel(scenario, drive.sizeBytes(), true).settle(budget, stop);
        }
        if (Estimate.unsettled(status).isPresent() || stop.getAsBoolean()) {
            throw new NotSettledException(stop.getAsBoolean());
        }
        return carriedForward(status);
    }

    void loop() throws IOException {
        try {
            workload.loop();
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
    }

    /** What the cost since the mark would give if it stayed as it is. */
    SteadyState carriedForward(DriveStatus seen) {
        DriveStatus status = seen.under(settings);
        double keptPace = keptPace(status.sinceMark());
        Estimate estimate = Estimate.of(status, keptPace * scenario.load().bytesPerSecond() * scale);
        double bytes =
                status.wornOut() ? (double) status.total().get(Counter.HOST_BYTES_WRITTEN) : estimate.lifetimeBytes();
        return new SteadyState(status, bytes / scale, estimate.limit(), keptPace);
    }

    /** Being late is not enough to be too slow, since the long pauses in which the drive would catch up are cut. */
    private double keptPace(Counters seen) {
        double lateSeconds = drive.requestsInFlight().finish() - traced.nowSeconds();
        double bytesPerSecond = (double) seen.get(Counter.HOST_BYTES_WRITTEN) / seen.modelledSeconds();
        return lateSeconds > LATE_SHARE * seen.seconds() && bytesPerSecond > 0
                ? Math.min(1, bytesPerSecond / scenario.load().bytesPerSecond())
                : 1;
    }
}
