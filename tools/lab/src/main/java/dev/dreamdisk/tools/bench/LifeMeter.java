package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.TracedDrive;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** Measures host bytes per unit of stress on full drives of one size, under one workload, once each. */
final class LifeMeter {
    enum Pattern {
        UNIFORM(12),
        /** Under skew, the default placement takes far longer to settle. */
        SKEWED(80),
        SEQUENTIAL(3);

        private final int settlingPasses;

        Pattern(int settlingPasses) {
            this.settlingPasses = settlingPasses;
        }
    }

    private static final int MEASURED_PASSES = 3;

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
        SplittableRandom random = new SplittableRandom(1);
        try (Hfsl drive = settled(settings, random)) {
            overwrite(drive, 10 * MEASURED_PASSES, random);
            DriveStatus status = drive.status();
            double predicted = bytesPerStress(status.sinceMark())
                    * status.geometry().wordlines()
                    * status.model().limitCycles();
            try {
                overwrite(drive, Integer.MAX_VALUE, random);
            } catch (DriveException refused) {
                TracedDrive.rethrowUnlessWear(refused);
                if (!drive.isReadOnly()) {
                    throw refused;
                }
            }
            return "stress predicts " + Human.bytes(predicted) + ", and it wore out after "
                    + Human.bytes((double) drive.inspect().count(Counter.HOST_BYTES_WRITTEN));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private double bytesPerStress(Map<String, String> settings) {
        SplittableRandom random = new SplittableRandom(1);
        try (Hfsl drive = settled(settings, random)) {
            overwrite(drive, MEASURED_PASSES, random);
            return bytesPerStress(drive.status().sinceMark());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double bytesPerStress(Counters counters) {
        return counters.get(Counter.HOST_BYTES_WRITTEN) / counters.stress();
    }

    private Hfsl settled(Map<String, String> changes, SplittableRandom random) throws IOException {
        Settings settings = Settings.of(Map.of("size", size, "pcm_mode", "off"), changes);
        Hfsl drive = Images.withoutData(settings, RunOptions.timeless(), data.lengths(settings));
        drive.write(0, drive.sizeBytes(), null, null, Hint.NONE, false);
        overwrite(drive, pattern.settlingPasses, random);
        drive.mark();
        return drive;
    }

    private void overwrite(Hfsl drive, long passes, SplittableRandom random) throws IOException {
        int pages = (int) (drive.sizeBytes() / 4096);
        for (long step = 0; step < passes * pages; step++) {
            long page = switch (pattern) {
                case UNIFORM -> random.nextInt(pages);
                case SKEWED -> random.nextInt(10) > 0 ? random.nextInt(pages / 10) : random.nextInt(pages / 10, pages);
                case SEQUENTIAL -> step % pages;
            };
            drive.write(4096 * page, 4096, null, null, Hint.NONE, false);
        }
    }
}
