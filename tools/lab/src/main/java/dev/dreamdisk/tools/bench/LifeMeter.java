package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.SteadyStateDriver;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;

/** Measures host bytes per unit of stress on full drives of one size, under one workload, once each. */
final class LifeMeter {
    enum Pattern {
        UNIFORM,
        SKEWED,
        SEQUENTIAL
    }

    private static final int PAGE_BYTES = 4096;

    private final String size;
    private final PageData data;
    private final Pattern pattern;
    private final Map<Map<String, String>, Double> measured = new HashMap<>();

    LifeMeter(String size, PageData data, Pattern pattern) {
        this.size = size;
        this.data = data;
        this.pattern = pattern;
    }

    /** The life of a drive with these settings, as a multiple of the life with {@code coding=plain}. */
    double life(Map<String, String> settings) {
        return measured.computeIfAbsent(settings, this::bytesPerStress)
                / measured.computeIfAbsent(Map.of("coding", "plain"), this::bytesPerStress);
    }

    /** Sets what stress predicts beside what the drive takes until it turns read-only. */
    String wearOut(Map<String, String> settings) {
        try (Hfsl drive = filled(settings)) {
            SteadyStateDriver.Workload overwrite = overwriteOf(drive);
            DriveStatus status = settled(drive, overwrite);
            double predicted = bytesPerStress(status.sinceMark())
                    * status.geometry().wordlines()
                    * status.model().limitCycles();
            while (!drive.isReadOnly()) {
                overwrite.loop();
            }
            return "stress predicts " + Human.bytes(predicted) + ", and it wore out after "
                    + Human.bytes((double) drive.status().total().get(Counter.HOST_BYTES_WRITTEN));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private double bytesPerStress(Map<String, String> settings) {
        try (Hfsl drive = filled(settings)) {
            return bytesPerStress(settled(drive, overwriteOf(drive)).sinceMark());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double bytesPerStress(Counters counters) {
        return counters.get(Counter.HOST_BYTES_WRITTEN) / counters.stress();
    }

    private Hfsl filled(Map<String, String> changes) throws IOException {
        Settings settings = Settings.of(Map.of("size", size, "pcm_mode", "off"), changes);
        IntSupplier lengths = data.lengths(settings);
        Hfsl drive = new TracedDrive(settings, page -> lengths.getAsInt()).drive();
        SteadyStateDriver.fill(drive, drive.sizeBytes());
        return drive;
    }

    private static DriveStatus settled(Hfsl drive, SteadyStateDriver.Workload overwrite) throws IOException {
        DriveStatus status = new SteadyStateDriver(drive).measure(overwrite);
        if (Estimate.unsettled(status).isPresent()) {
            throw new IllegalStateException("the cost of a write did not settle");
        }
        return status;
    }

    /** Each loop writes the drive's size. */
    private SteadyStateDriver.Workload overwriteOf(Hfsl drive) {
        SplittableRandom random = new SplittableRandom(1);
        int pages = (int) (drive.sizeBytes() / PAGE_BYTES);
        return () -> {
            try {
                for (int step = 0; step < pages; step++) {
                    long page = switch (pattern) {
                        case UNIFORM -> random.nextInt(pages);
                        case SKEWED ->
                            random.nextInt(10) > 0 ? random.nextInt(pages / 10) : random.nextInt(pages / 10, pages);
                        case SEQUENTIAL -> step;
                    };
                    drive.write(PAGE_BYTES * page, PAGE_BYTES, null, null, Hint.NONE, false);
                }
            } catch (DriveException refused) {
                TracedDrive.rethrowUnlessWear(refused);
            }
        };
    }
}
