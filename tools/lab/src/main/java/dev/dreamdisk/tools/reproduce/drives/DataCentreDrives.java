package dev.dreamdisk.tools.reproduce.drives;

import static dev.dreamdisk.tools.reproduce.drives.Skew.readOnly;
import static dev.dreamdisk.tools.reproduce.drives.Skew.twoZones;
import static dev.dreamdisk.tools.reproduce.drives.Skew.zipf;

import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;

/** What fullness and skew cost data-centre drives, beside the profile {@code enterprise}. */
final class DataCentreDrives implements DriveFamily {
    private static final String SSD_IQ =
            "Haas, Lee, Bonnet and Leis, SSD-iq, VLDB 2025; from its logs in github.com/gabriel-haas/ssdiq-pub";
    private static final String PROFILE = "profile=enterprise size=128M ";
    private static final int UNIFORM_OVERWRITES = 4;

    /** The workload that {@code rewrite_window} was chosen to meet. */
    private static final String CALIBRATED = zipf(1).name();

    /** The {@code slowdown} is the speed of uniform writes over that of these. */
    record SkewedRun(Skew skew, int overwrites, double slowdown) {}

    /** A drive, and the settings in which its model differs from the profile. */
    record SkewedDrive(String name, String changes, List<SkewedRun> runs) {
        DriveComparison compare() throws IOException {
            double uniform = amplification(changes, 1, Skew.UNIFORM, UNIFORM_OVERWRITES);
            List<DriveFigure> figures = new ArrayList<>();
            for (SkewedRun run : runs) {
                double cost = amplification(changes, 1, run.skew, run.overwrites) / uniform;
                figures.add(new DriveFigure(
                        run.skew.name(), run.slowdown, cost, run.skew.name().equals(CALIBRATED)));
            }
            return new DriveComparison(
                    name + ": the cost of skewed writes over uniform ones",
                    SSD_IQ,
                    "The drive's cost is in time, and the model's in write amplification, with "
                            + (PROFILE + changes).strip() + ". The separation is the built-in one that fits best.",
                    figures);
        }
    }

    static final SkewedDrive MICRON_MAX = new SkewedDrive(
            "Micron 7450 MAX",
            "spare=0.42",
            List.of(
                    new SkewedRun(twoZones(60), 5, 1.02),
                    new SkewedRun(twoZones(70), 5, 1.06),
                    new SkewedRun(twoZones(80), 6, 1.13),
                    new SkewedRun(twoZones(90), 7, 1.19),
                    new SkewedRun(twoZones(95), 8, 1.48),
                    new SkewedRun(zipf(0.2), 5, 1.01),
                    new SkewedRun(zipf(0.4), 5, 1.03),
                    new SkewedRun(zipf(0.6), 5, 1.08),
                    new SkewedRun(zipf(0.8), 5, 1.12),
                    new SkewedRun(zipf(1), 6, 1.13),
                    new SkewedRun(readOnly(20), 7, 1.06),
                    new SkewedRun(readOnly(40), 7, 1.06),
                    new SkewedRun(readOnly(60), 7, 1.33),
                    new SkewedRun(readOnly(80), 7, 0.59),
                    new SkewedRun(readOnly(90), 5, 0.46)));

    static final SkewedDrive MICRON_PRO = new SkewedDrive(
            "Micron 7450 PRO",
            "",
            List.of(
                    new SkewedRun(twoZones(95), 9, 1.19),
                    new SkewedRun(zipf(0.2), 5, 1.01),
                    new SkewedRun(zipf(0.4), 5, 1.03),
                    new SkewedRun(zipf(0.6), 5, 1.07),
                    new SkewedRun(zipf(0.8), 5, 1.13),
                    new SkewedRun(zipf(1), 6, 0.93),
                    new SkewedRun(readOnly(20), 7, 1.03),
                    new SkewedRun(readOnly(40), 7, 1.11),
                    new SkewedRun(readOnly(60), 7, 1.15),
                    new SkewedRun(readOnly(80), 7, 1.17),
                    new SkewedRun(readOnly(90), 5, 0.37)));

    static final SkewedDrive SOLIDIGM = new SkewedDrive(
            "Solidigm D7-P5520",
            "separation=on",
            List.of(
                    new SkewedRun(zipf(0.2), 5, 1.12),
                    new SkewedRun(zipf(0.4), 5, 1.13),
                    new SkewedRun(zipf(0.6), 5, 1.17),
                    new SkewedRun(zipf(0.8), 5, 1.15),
                    new SkewedRun(zipf(1), 6, 0.91),
                    new SkewedRun(readOnly(20), 7, 1.00),
                    new SkewedRun(readOnly(40), 7, 0.93),
                    new SkewedRun(readOnly(60), 7, 0.80),
                    new SkewedRun(readOnly(80), 7, 0.58),
                    new SkewedRun(readOnly(90), 5, 0.77)));

    static final SkewedDrive WD = new SkewedDrive(
            "A WD drive of 960 GB",
            "separation=sepbit",
            List.of(
                    new SkewedRun(zipf(0.2), 5, 1.00),
                    new SkewedRun(zipf(0.4), 5, 1.01),
                    new SkewedRun(zipf(0.6), 5, 1.01),
                    new SkewedRun(zipf(0.8), 5, 0.94),
                    new SkewedRun(zipf(1), 6, 0.55),
                    new SkewedRun(readOnly(20), 7, 0.99),
                    new SkewedRun(readOnly(40), 7, 0.84),
                    new SkewedRun(readOnly(60), 7, 0.68),
                    new SkewedRun(readOnly(80), 7, 0.52),
                    new SkewedRun(readOnly(90), 5, 0.43)));

    @Override
    public List<DriveComparison> compare() throws IOException {
        return List.of(
                fullness(), MICRON_MAX.compare(), MICRON_PRO.compare(), SOLIDIGM.compare(), WD.compare(), cacheLib());
    }

    static DriveComparison fullness() throws IOException {
        double inOrder = Overwrites.run(PROFILE, 1, Overwrites::inOrder, 2).amplification();
        List<DriveFigure> figures = new ArrayList<>();
        figures.add(new DriveFigure("7450 MAX, in order", 1.03, inOrder, false));
        int percent = 50;
        for (double measured : new double[] {1.11, 1.17, 1.28, 1.41, 1.60, 1.89}) {
            double modelled = amplification(MICRON_MAX.changes, percent / 100.0, Skew.UNIFORM, UNIFORM_OVERWRITES);
            figures.add(
                    new DriveFigure("7450 MAX, uniform, " + percent + "% full", measured, modelled, percent == 100));
            percent += 10;
        }
        double full = amplification("", 1, Skew.UNIFORM, UNIFORM_OVERWRITES);
        figures.add(new DriveFigure("7450 PRO, uniform, from its speed", 1.89 * 626 / 368, full, true));
        figures.add(new DriveFigure("D7-P5520, in order", 1.06, inOrder, false));
        figures.add(new DriveFigure("D7-P5520, uniform", 3.52, full, true));
        figures.add(
                new DriveFigure("D7-P5520, Zipf 0.8", 3.35, amplification(SOLIDIGM.changes, 1, zipf(0.8), 4), false));
        return new DriveComparison(
                "Micron and Solidigm data-centre drives: write amplification",
                SSD_IQ,
                "Each drive is filled in order and overwritten in 4 KiB pages, and the last 40% of the run counts. The"
                        + " settings are those of the tables below. The PRO is as fast as the MAX when it holds as much, so"
                        + " its figure is the MAX's times its slowdown from there to full.",
                figures);
    }

    private static DriveComparison cacheLib() throws IOException {
        double smallWrites = 0.6;
        List<DriveFigure> figures = new ArrayList<>();
        for (double used : new double[] {930.0 / 1880, 1}) {
            double modelled = Overwrites.run(PROFILE, used, pages -> flashCache(pages, smallWrites), 8)
                    .amplification();
            figures.add(new DriveFigure(
                    Human.format("On %.0f%% of the drive", 100 * used), used < 1 ? 1.22 : 3.22, modelled, used < 1));
        }
        return new DriveComparison(
                "A drive of 1.88 TB under CacheLib, without placement hints: write amplification",
                "CacheLib's guide \"FDP enabled cache\"",
                Human.format(
                        "A stand-in for its trace puts %.0f%% of the writes (calibrated) at random on the 4%% of the cache"
                                + " that holds small objects, and the others in a log.",
                        100 * smallWrites),
                figures);
    }

    private static IntSupplier flashCache(int pages, double smallWrites) {
        SplittableRandom random = new SplittableRandom(1);
        int small = pages / 25;
        IntSupplier log = Overwrites.inOrder(pages - small);
        return () -> random.nextDouble() < smallWrites ? random.nextInt(small) : small + log.getAsInt();
    }

    private static double amplification(String changes, double used, Skew skew, int overwrites) throws IOException {
        return Overwrites.run(PROFILE + changes, used, skew::draw, overwrites).amplification();
    }
}
