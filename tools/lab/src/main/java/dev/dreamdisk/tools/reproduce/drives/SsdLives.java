package dev.dreamdisk.tools.reproduce.drives;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.replay.SteadyStateDriver;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;

/** How long SSDs last, in the field and in a test to destruction, beside the profiles' forecasts. */
final class SsdLives implements DriveFamily {
    /** The drive writes that a model's owners take to use up its life indicator: the 10th, 50th and 90th percentile. */
    private record FieldLife(String drive, int low, int median, int high) {}

    /** A profile, and the drives of its kind. */
    private record FieldClass(String profile, List<FieldLife> drives) {}

    private static final List<FieldClass> FIELD = List.of(
            new FieldClass(
                    "sata",
                    List.of(
                            new FieldLife("MX500", 52, 137, 325),
                            new FieldLife("860 EVO", 199, 315, 843),
                            new FieldLife("870 EVO", 479, 784, 2177))),
            new FieldClass(
                    "nvme",
                    List.of(new FieldLife("970 EVO Plus", 404, 790, 1392), new FieldLife("970 PRO", 649, 934, 4357))),
            new FieldClass("enterprise", List.of(new FieldLife("5300 PRO", 3035, 3538, 4227))),
            new FieldClass("qlc", List.of(new FieldLife("5210 ION", 403, 453, 510))));

    private static final String SIZE = "512M";

    @Override
    public List<DriveComparison> compare() throws IOException {
        return List.of(field(), toDestruction());
    }

    static double atRandom(String profile, String size) throws IOException {
        return driveWrites(profile, size, Skew.UNIFORM::draw);
    }

    static double inOrder(String profile, String size) throws IOException {
        return driveWrites(profile, size, Overwrites::inOrder);
    }

    /** The life of a full drive, as a multiple of its size. {@code pattern} takes the number of its pages. */
    private static double driveWrites(String profile, String size, IntFunction<IntSupplier> pattern)
            throws IOException {
        try (Hfsl drive =
                new TracedDrive(Settings.of(LoadGenerator.pairs("profile=" + profile + " size=" + size))).drive()) {
            long pageBytes = drive.pageBytes();
            IntSupplier next = pattern.apply((int) (drive.sizeBytes() / pageBytes));
            SteadyStateDriver.fill(drive, drive.sizeBytes());
            DriveStatus status = new SteadyStateDriver(drive)
                    .measure(() -> drive.write(next.getAsInt() * pageBytes, pageBytes, null, null, Hint.NONE, false));
            if (Estimate.unsettled(status).isPresent()) {
                throw new IOException("the cost of a write did not settle on " + profile);
            }
            return Estimate.lifetimeBytes(status) / (double) drive.sizeBytes();
        }
    }

    private static DriveComparison field() throws IOException {
        List<DriveFigure> figures = new ArrayList<>();
        StringJoiner ordered = new StringJoiner(", ");
        for (FieldClass kind : FIELD) {
            double life = atRandom(kind.profile, SIZE);
            for (FieldLife field : kind.drives) {
                String what = Human.format("%s: %s (%,d to %,d)", kind.profile, field.drive, field.low, field.high);
                figures.add(new DriveFigure(what, field.median, life, false));
            }
            ordered.add(kind.profile + " " + Human.number(inOrder(kind.profile, SIZE)));
        }
        return new DriveComparison(
                "Crucial, Samsung and Micron SSDs in the field: life in drive writes",
                "SMART reports in github.com/linuxhw/EnterpriseDrive, January 2026",
                "Measured is the median of the bytes written over the share of life used, with the 10th and 90th"
                        + " percentile in brackets. The owners' workloads are unknown, and the rated cycles come from the same"
                        + " reports. The model is a full drive of " + SIZE
                        + " under uniform 4 KiB writes; in order, it gives "
                        + ordered + ".",
                figures);
    }

    private static DriveComparison toDestruction() throws IOException {
        double tlc = inOrder("sata", SIZE);
        double mlc = inOrder("conventional", SIZE);
        return new DriveComparison(
                "Consumer SSDs written in order until they failed: life in drive writes",
                "Gasior, The SSD Endurance Experiment, The Tech Report; the 840's death as others quote it",
                "One drive of each was tested. The TLC 840 stands beside sata, which ends at its rating, and the MLC"
                        + " drives beside conventional, without rest.",
                List.of(
                        new DriveFigure("Samsung 840, first lost data", 300e3 / 250, tlc, false),
                        new DriveFigure("Samsung 840, death", 900e3 / 250, tlc, false),
                        new DriveFigure("Corsair Neutron GTX, death", 1200e3 / 240, mlc, false),
                        new DriveFigure("Samsung 840 Pro, at least", 2400e3 / 256, mlc, false)));
    }
}
