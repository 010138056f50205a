package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.reproduce.drives.LoadGenerator;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the estimator against small drives that are really worn out: prints the table of docs/how-it-works/forecasts.md. */
public final class WearOuts {
    private static final int PAGE_BYTES = 4096;

    /** A forecast is asked for after so many overwrites of the drive, and again whenever the history has grown by half. */
    private static final int FIRST_OVERWRITES = 4;

    /** How the page of each write is chosen. */
    public enum Writes {
        UNIFORM,
        /** Nine in ten on a tenth of the pages. */
        SKEWED,
        SEQUENTIAL,
        HALF_STATIC
    }

    /**
     * One forecast that the estimator gave, against the real wear-out.
     *
     * @param lifeShare how much of the drive's life it had seen
     * @param ratio the host bytes of the whole life as forecast, over the real ones
     */
    public record ForecastAccuracy(double lifeShare, double ratio) {}

    private final TracedDrive traced;
    private final Hfsl drive;
    private final Writes writes;
    private final int pages;
    private final double secondsPerWrite;
    private final SplittableRandom random = new SplittableRandom(1);
    private long count;

    private WearOuts(Settings settings, Writes writes, double overwriteSeconds) throws IOException {
        traced = new TracedDrive(settings, page -> PAGE_BYTES / 2);
        drive = traced.drive();
        this.writes = writes;
        pages = (int) (drive.sizeBytes() / PAGE_BYTES);
        secondsPerWrite = overwriteSeconds / pages;
    }

    /** The host writes the drive's size in {@code overwriteSeconds}. */
    public static List<ForecastAccuracy> run(String settings, Writes writes, double overwriteSeconds)
            throws IOException {
        return new WearOuts(Settings.of(LoadGenerator.pairs(settings)), writes, overwriteSeconds).run();
    }

    private List<ForecastAccuracy> run() throws IOException {
        Map<Long, Double> forecasts = new TreeMap<>();
        for (long end = (long) FIRST_OVERWRITES * pages; !drive.isReadOnly(); end += end / 2) {
            writeUntil(end);
            DriveStatus status = drive.status();
            if (!status.wornOut() && Estimate.unsettled(status).isEmpty()) {
                forecasts.put(count, Estimate.lifetimeBytes(status));
            }
        }
        return forecasts.entrySet().stream()
                .map(forecast -> new ForecastAccuracy(
                        (double) forecast.getKey() / (double) count,
                        forecast.getValue() / ((double) count * PAGE_BYTES)))
                .toList();
    }

    private void writeUntil(long end) throws DriveException {
        for (; count < end && !drive.isReadOnly(); count++) {
            try {
                traced.moveTo((double) count * secondsPerWrite);
                drive.write((long) PAGE_BYTES * nextPage(), PAGE_BYTES, null, null, Hint.NONE, false);
            } catch (DriveException refused) {
                TracedDrive.rethrowUnlessWear(refused);
            }
        }
    }

    private int nextPage() {
        return switch (count < pages ? Writes.SEQUENTIAL : writes) {
            case UNIFORM -> random.nextInt(pages);
            case SKEWED -> random.nextInt(10) > 0 ? random.nextInt(pages / 10) : random.nextInt(pages / 10, pages);
            case SEQUENTIAL -> (int) (count % pages);
            case HALF_STATIC -> random.nextInt(pages / 2);
        };
    }

    /** Each argument is the settings of a row; without any, it runs the published grid. */
    public static void main(String[] args) {
        System.out.println("| Drive | Uniform | Skewed | Sequential | Half static |\n|---|--:|--:|--:|--:|");
        for (String row : args.length > 0 ? List.of(args) : grid()) {
            System.out.println("| `" + row + "` | "
                    + Stream.of(Writes.values())
                            .parallel()
                            .map(writes -> cell(row, writes))
                            .collect(Collectors.joining(" | "))
                    + " |");
        }
    }

    private static List<String> grid() {
        List<String> rows = new ArrayList<>();
        for (String profile : List.of("mlc", "conventional")) {
            for (String recovery : List.of("none", "equations", "table")) {
                rows.add("profile=" + profile + " recovery=" + recovery + " wear_leveling=none");
            }
        }
        rows.add("profile=conventional recovery=equations wear_leveling=stress");
        rows.add("profile=sata size=64M rated_cycles=120");
        rows.add("profile=enterprise size=64M rated_cycles=120");
        return rows;
    }

    /** The chips are made weak, so that each drive ends after some hundreds of cycles. TLC and QLC have larger blocks. */
    private static String cell(String row, Writes writes) {
        String weakness = row.contains("rated_cycles")
                ? ""
                : !row.contains("recovery")
                        ? " rated_cycles=240 slc_endurance=4000"
                        : " reference_cycles=" + (row.contains("table") ? 30 : 500);
        try {
            List<ForecastAccuracy> forecasts =
                    run((row.contains("recovery") ? "size=32M " : "size=128M ") + row + weakness, writes, 2000);

            return forecasts.stream()
                    .max(Comparator.comparingDouble(one -> Math.abs(one.ratio - 1)))
                    .map(worst -> Human.format("%.2f (%.0f%%)", worst.ratio, 100 * forecasts.get(0).lifeShare))
                    .orElse("no forecast");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
