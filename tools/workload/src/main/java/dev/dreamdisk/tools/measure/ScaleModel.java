package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.replay.RecordedSizes;
import dev.dreamdisk.tools.replay.TracedDrive;
import dev.dreamdisk.tools.scratch.Recording;
import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;

/** Loops a run on a drive that stores no data, until what it costs has settled. An instance is used once. */
final class ScaleModel {
    private static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;
    private static final int FILL_BYTES = 1 << 20;

    /** Each span of loops is half as long again as the one before, and the first is this share of the budget, or a small scale model's size. */
    private static final double FIRST_SPAN = 0.015;

    private static final double GROWTH = 1.5;

    /** The most by which two spans in a row may differ. */
    private static final double SETTLED_WITHIN = 0.03;

    /** Time enough to fold an SLC cache. Longer pauses are cut to this, or the loops would age the data by centuries. */
    private static final double LONGEST_PAUSE_SECONDS = 60;

    private final DutyCycle duty;
    private final Scenario scenario;
    private final Settings settings;
    private final Recording recording;
    private final RecordedSizes sizes;
    private final TracedDrive traced;
    private final Hfsl drive;
    private final AddressLayout layout;
    private long entriesPlayed;

    ScaleModel(DutyCycle duty, Scenario scenario) throws IOException {
        this.duty = duty;
        this.scenario = scenario;
        recording = duty.run().recording();
        settings = scenario.scaledSettings();
        SettingWarnings.requireHeapToFill(settings);
        sizes = new RecordedSizes(settings);
        // A young drive moves its static data far more often than over its life, so the estimator reckons with that
        // instead.
        traced = new TracedDrive(
                settings.change(Map.of(Setting.LEVELING_GAP.key(), "1")), sizes.lengths(() -> Integer.MAX_VALUE));
        drive = traced.drive();
        layout = new AddressLayout(
                scenario.patterns(),
                duty.run().journalPages(),
                drive.sizeBytes() / PAGE_BYTES,
                scenario.scale(),
                duty.used());
    }

    /**
     * Loops the run until it has settled. {@code progress} is given the share of the budget that is spent, and
     * {@code stop} asks for the answer so far.
     */
    SteadyState settle(DoubleConsumer progress, BooleanSupplier stop) throws IOException {
        fill();
        long start = work();
        long filled = drive.inspect().count(Counter.WORDLINES_PROGRAMMED);
        double before = Double.NaN;
        for (double span = Math.min(FIRST_SPAN * (double) scenario.budget(), (double) drive.sizeBytes() / PAGE_BYTES);
                ;
                span *= GROWTH) {
            long programmed = drive.inspect().count(Counter.WORDLINES_PROGRAMMED);
            drive.mark();
            double startSeconds = traced.nowSeconds();
            long loops = 0;
            for (double end = (double) work() + span;
                    loops == 0 || ((double) work() < end && !drive.isReadOnly());
                    loops++) {
                loop();
                progress.accept((double) (work() - start) / (double) scenario.budget());
            }
            DriveStatus status = drive.status().under(settings);
            Estimate estimate = Estimate.of(status, duty.bytesPerSecond() * scenario.scale());
            double life = estimate.lifetimeBytes() / scenario.scale();
            // Garbage collection is under way once the erased blocks are used up, and as many again or a fifth of all.
            long erased = status.geometry().wordlines() - filled;
            boolean collecting = programmed - filled
                    >= erased + Math.min(erased, status.geometry().wordlines() / 5);
            boolean settled = drive.isReadOnly()
                    || (Math.abs(life / before - 1) < SETTLED_WITHIN
                            && (collecting || Estimate.isCacheLimited(status)));
            if (settled || stop.getAsBoolean() || (work() - start >= scenario.budget() && !Double.isNaN(before))) {
                progress.accept(1);
                boolean overloaded = drive.requestsInFlight().finish() - traced.nowSeconds()
                        > 0.1 * (traced.nowSeconds() - startSeconds);
                return new SteadyState(status, loops, life, estimate.limit(), settled, overloaded);
            }
            before = life;
        }
    }

    /**
     * Without TRIM, a drive in long use holds something at every address. Data that stays ends up in blocks of its own,
     * as it is after a fill in order.
     */
    private void fill() throws IOException {
        long end = scenario.trims() ? layout.firstFreePage() * PAGE_BYTES : drive.sizeBytes();
        try {
            for (long offset = 0; offset < end; offset += FILL_BYTES) {
                drive.write(offset, Math.min(FILL_BYTES, end - offset), null, null, Hint.COLD, false);
            }
            for (boolean more = drive.usesIdleTime(); more; ) {
                traced.moveTo(drive.requestsInFlight().finish() + LONGEST_PAUSE_SECONDS);
                more = drive.requestsInFlight().finish() > traced.nowSeconds();
            }
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
        if (drive.isReadOnly()) {
            throw new IllegalArgumentException("the drive wears out before it is full once; give it a longer life");
        }
        drive.drain();
    }

    private void loop() throws DriveException {
        double start = traced.nowSeconds();
        double seconds = Math.min(duty.run().seconds(), duty.periodSeconds());
        try {
            for (int entry = 0; entry < recording.size(); ) {
                traced.moveTo(
                        start + recording.seconds(entry) * seconds / duty.run().seconds());
                entry = recording.isFlush(entry) ? flush(entry) : write(entry);
            }
            traced.moveTo(start + Math.min(duty.periodSeconds(), seconds + LONGEST_PAUSE_SECONDS));
            layout.nextLoop();
            if (scenario.trims()) {
                trimOldData();
            }
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
        entriesPlayed += recording.size();
    }

    private int flush(int entry) throws DriveException {
        drive.flush();
        return entry + 1;
    }

    /** Takes as much of the request as lies in one piece on the scale model, and returns the next entry. */
    private int write(int first) throws DriveException {
        long offset = layout.page(first) * PAGE_BYTES + recording.offsetBytes(first);
        long end = offset;
        int entry = first;
        do {
            sizes.note(end, recording.storedBytes(entry));
            end += recording.lengthBytes(entry++);
        } while (entry < recording.size() && recording.continues(entry) && layout.page(entry) * PAGE_BYTES == end);
        drive.write(offset, end - offset, null, null, Hint.NONE, recording.isFua(first));
        if (recording.isFua(first)) {
            drive.sync();
        }
        return entry;
    }

    /** The filesystem stays as full as it is, so as much is deleted as was added: here, what the last loop added. */
    private void trimOldData() throws DriveException {
        long pages = scenario.patterns().pages(RewritePattern.APPEND);
        for (long place = -pages; place < 0; place++) {
            drive.zero(layout.page(RewritePattern.APPEND, place) * PAGE_BYTES, PAGE_BYTES);
        }
    }

    private long work() throws DriveException {
        return entriesPlayed + drive.inspect().count(Counter.BYTES_PROGRAMMED) / PAGE_BYTES;
    }
}
