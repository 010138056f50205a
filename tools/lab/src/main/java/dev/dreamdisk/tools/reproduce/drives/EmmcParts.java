package dev.dreamdisk.tools.reproduce.drives;

import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;

/** The lives and speeds of eMMC parts, beside the profile {@code emmc}. */
final class EmmcParts implements DriveFamily {
    private static final int KIB = 1 << 10;
    private static final int MIB = 1 << 20;
    private static final double PART_GIB = 16e9 / (1 << 30);

    /** The paper's four files of 100 MiB, as a share of the part. */
    private static final double FILES = 400.0 / KIB / PART_GIB;

    private static final String ZHANG =
            "Zhang, Zuck, Porter and Tsafrir, \"Flash Drive Lifespan is a Problem\", HotOS 2017";

    /** The SanDisk part's MiB/s at one size of request. */
    private record Speeds(int requestKib, double inOrder, double atRandom) {}

    private static final List<Speeds> SANDISK = List.of(
            new Speeds(4, 24.85, 9.80),
            new Speeds(8, 35.57, 15.10),
            new Speeds(16, 40.85, 19.71),
            new Speeds(32, 40.87, 22.75),
            new Speeds(64, 40.79, 24.07),
            new Speeds(128, 40.75, 26.42),
            new Speeds(256, 41.04, 28.53),
            new Speeds(512, 40.82, 29.32),
            new Speeds(1024, 41.08, 30.79),
            new Speeds(2048, 41.15, 33.34),
            new Speeds(4096, 40.76, 34.79),
            new Speeds(8192, 41.19, 38.59),
            new Speeds(16384, 40.72, 40.56));

    /** The drive writes that each area would last under a workload. */
    record Lives(double main, double slc) {
        double drive() {
            return Math.min(main, slc);
        }
    }

    /** The paper's workloads, as the model takes them. */
    record Workloads(Lives inOrder, Lives atRandom, Lives halfFull, Lives nearlyFull, Lives scattered) {
        static Workloads run() throws IOException {
            return new Workloads(
                    lives(0, FILES, false),
                    lives(0, FILES, true),
                    lives(0.5, FILES, true),
                    lives(0.9, FILES, true),
                    lives(0.9, 0.9, true));
        }

        DriveComparison ofDrive() {
            return new DriveComparison(
                    "SanDisk iNAND 7030 beside emmc: life, in drive writes",
                    ZHANG + ", table 1",
                    "A life is ten steps of the faster life indicator: the main area's, or in the last row the SLC area's."
                            + " The model has 512 MiB, the same shares of it in use, and no flushes.",
                    List.of(
                            life("128 KiB in order", 2303, inOrder.drive(), true),
                            life("4 KiB at random on 400 MiB", 2225, atRandom.drive(), false),
                            life("The same, beside 50% static data", 2289, halfFull.drive(), false),
                            life("The same, beside 90% static data", 2151, nearlyFull.drive(), true),
                            life("4 KiB at random over 90%", 439, scattered.drive(), true)));
        }

        DriveComparison ofSlowerArea() {
            return new DriveComparison(
                    "The same runs: the slower indicator, in drive writes",
                    ZHANG + ", table 1",
                    "The part's main area shows no garbage collection under scattered rewrites, and the model's does."
                            + " The part's figure for the SLC area is of a mix of the light runs, on ext4.",
                    List.of(
                            life("SLC area, at random on 400 MiB", 11_936, atRandom.slc, false),
                            life("Main area, at random over 90%", 2232, scattered.main, false)));
        }
    }

    @Override
    public List<DriveComparison> compare() throws IOException {
        Workloads workloads = Workloads.run();
        return List.of(workloads.ofDrive(), workloads.ofSlowerArea(), speeds(), otherPart());
    }

    static DriveComparison speeds() throws IOException {
        List<DriveFigure> figures = new ArrayList<>();
        for (boolean atRandom : List.of(false, true)) {
            for (Speeds speeds : SANDISK) {
                int bytes = speeds.requestKib * KIB;
                LoadGenerator part = new LoadGenerator("profile=emmc size=1G");
                // Until the map is in NAND, a rewrite of it reads nothing.
                part.run(true, true, 4 * KIB, 1, 0.005);
                figures.add(new DriveFigure(
                        Human.count(speeds.requestKib) + " KiB " + (atRandom ? "at random" : "in order"),
                        atRandom ? speeds.atRandom : speeds.inOrder,
                        mibPerSecond(part.run(true, atRandom, bytes, 1, 1.0 / 16)),
                        true));
            }
        }
        return new DriveComparison(
                "The same part: writes by request size, in MiB/s",
                ZHANG + ", figure 1",
                "The times and the log were fitted to all the rows. The paper does not say how full the part was. The model has"
                        + " 1 GiB, takes one request at a time, and has no garbage to collect.",
                figures);
    }

    static DriveComparison otherPart() throws IOException {
        LoadGenerator part = new LoadGenerator("profile=emmc size=512M");
        double write = mibPerSecond(part.run(true, false, MIB, 32, 1)) * MIB / 1e6;
        double read = part.run(false, false, MIB, 32, 0.1).iops() * MIB / 1e6;
        return new DriveComparison(
                "An 8 GB part on an HS400 link, beside emmc: MB/s in order",
                "Gateworks' wiki, \"MultiMediaCard\", on its Venice boards",
                "The model takes requests of 1 MiB.",
                List.of(new DriveFigure("Read", 166, read, false), new DriveFigure("Write", 40, write, false)));
    }

    /** Fills a share of the drive in order, and then writes to another, which ends where that does or else follows it. */
    private static Lives lives(double filled, double written, boolean atRandom) throws IOException {
        Settings settings = Settings.of(Map.of("profile", "emmc", "size", "512M"));
        // A young drive moves its static data far more often than over its life, so the estimator reckons with that
        // instead.
        TracedDrive part = new TracedDrive(settings.change(Map.of(Setting.LEVELING_GAP.key(), "1")));
        write(part, MIB, filled, request -> request);
        int bytes = atRandom ? 4 * KIB : 128 * KIB;
        double from = written == filled ? 0 : filled;
        long places = part.drive().sizeBytes() / bytes;
        long first = (long) (from * (double) places);
        long inRange = (long) ((from + written) * (double) places) - first;
        SplittableRandom random = new SplittableRandom(1);
        LongUnaryOperator place = request -> first + (atRandom ? random.nextLong(inRange) : request % inRange);
        write(part, bytes, 1.2 - filled / 2, place);
        write(part, bytes, 0.3, place);

        DriveStatus status = part.drive().status().under(settings);
        DriveStatus mainAlone = status.under(settings.change(Map.of(Setting.SLC_ENDURANCE.key(), "1000000")));
        double size = (double) settings.bytes(Setting.SIZE);
        double hostBytes = (double) status.sinceMark().get(Counter.HOST_BYTES_WRITTEN);
        return new Lives(
                Estimate.lifetimeBytes(mainAlone) / size,
                hostBytes / DerivedStats.of(status, true).slcLifeShare() / size);
    }

    /** Marks the drive, and writes this share of its size, one request at a time. */
    private static void write(TracedDrive part, int bytes, double share, LongUnaryOperator place) throws IOException {
        Hfsl drive = part.drive();
        drive.mark();
        for (long request = 0; request * bytes < share * drive.sizeBytes(); request++) {
            part.waitForRoom(1);
            drive.write(place.applyAsLong(request) * bytes, bytes, null, null, Hint.NONE, false);
        }
        drive.flush();
    }

    /** {@code stepGib} moved an indicator by a tenth of its life. */
    private static DriveFigure life(String what, double stepGib, double modelled, boolean calibrated) {
        return new DriveFigure(what, 10 * stepGib / PART_GIB, modelled, calibrated);
    }

    private static double mibPerSecond(DriveStats run) {
        return (double) run.count("host.bytes_written") / run.modelledSeconds() / MIB;
    }
}
