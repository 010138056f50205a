package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.reproduce.drives.LoadGenerator;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints the tables of docs/how-it-works/placement.md. tools/dev/compare-placement gives the arguments. */
public final class Placement {
    private static final String DRIVE = "size=1G pcm_mode=off coding=plain";

    /** Every scheme gets the same writes, and the window of the simulator that it is compared with. Not all settle in it. */
    private static final int WARM_UP_DRIVES = 8;

    private static final int MEASURED_DRIVES = 4;

    private Placement() {}

    /** Takes {@code known} or {@code held-out}, a pattern for the workloads' names, the drive's settings, and each column's. */
    public static void main(String[] args) throws IOException {
        List<String> columns = List.of(args).subList(3, args.length);
        Settings drive = Settings.of(settings(args[2]));
        int pages = (int) (drive.bytes(Setting.SIZE) / drive.bytes(Setting.MAP_UNIT));
        System.out.println("| Workload | " + String.join(" | ", columns).replace("separation=", "")
                + " | Last over best other |\n|---" + "|--:".repeat(columns.size() + 1) + "|");
        DoubleSummaryStatistics logRatios = new DoubleSummaryStatistics();
        Map<String, IntSupplier> workloads =
                args[0].equals("known") ? WritePattern.known(pages) : WritePattern.heldOut(pages);
        for (Map.Entry<String, IntSupplier> workload : workloads.entrySet()) {
            int[] writes = IntStream.generate(workload.getValue())
                    .limit((long) (WARM_UP_DRIVES + MEASURED_DRIVES) * pages)
                    .toArray();
            if (Pattern.compile(args[1]).matcher(workload.getKey()).find()) {
                double[] row = new double[columns.size()];
                for (int column = 0; column < row.length; column++) {
                    row[column] = amplification(settings(args[2] + " " + columns.get(column)), pages, writes);
                }
                double ratio = row[row.length - 1]
                        / Arrays.stream(row, 0, row.length - 1).min().orElse(Double.NaN);
                logRatios.accept(Math.log(ratio));
                System.out.println("| " + workload.getKey()
                        + Arrays.stream(row)
                                .mapToObj(value -> Human.format(" | %.2f", value))
                                .collect(Collectors.joining())
                        + Human.format(" | %.3f |", ratio));
            }
        }
        System.out.println("| Geometric mean" + " |".repeat(columns.size())
                + Human.format(" | %.3f |", Math.exp(logRatios.getAverage())));
    }

    private static Map<String, String> settings(String words) {
        return LoadGenerator.pairs(DRIVE + " " + words);
    }

    /** Every write arrives at time 0, so that rest, which the compared simulator lacks, moves no block's wear. */
    private static double amplification(Map<String, String> settings, int pages, int[] writes) throws IOException {
        try (Drive drive = Drive.withoutData(settings)) {
            drive.write(0, drive.sizeBytes(), Hint.NONE);
            long warmUp = 0;
            for (int index = 0; index < writes.length; index++) {
                if (index == WARM_UP_DRIVES * pages) {
                    warmUp = drive.stats().count("nand.pages_written");
                }
                drive.arriveAt(0);
                drive.write((long) writes[index] * drive.pageBytes(), drive.pageBytes(), Hint.NONE);
            }
            return (double) (drive.stats().count("nand.pages_written") - warmUp) / MEASURED_DRIVES / pages;
        }
    }
}
