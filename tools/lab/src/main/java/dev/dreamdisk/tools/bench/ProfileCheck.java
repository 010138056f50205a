package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.InitialState;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.reproduce.drives.LoadGenerator;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The tables of docs/how-it-works/timing.md and docs/reference/profiles.md. The argument is fio's log of the JESD219 job on a drive of {@link #SIZE}. */
final class ProfileCheck {
    static final String MQSIM =
            "profile=conventional cell=slc channels=8 dies=4 page_size=8K read_lsb_us=75 program_lsb_us=750"
                    + " erase_us=3800 bus_mb_s=333 host_mb_s=4000";

    private static final String SIZE = "2G";
    private static final String SIZE_FOR_SPEEDS = "8G";

    /** A figure of a profile beside that of the drive which it stands for; NaN where that has none. */
    record Comparison(String profile, String what, double rated, double modelled) {}

    private ProfileCheck() {}

    public static void main(String[] args) throws IOException {
        for (int depth : new int[] {1, 32}) {
            for (DriveStats job : mqsimJobs(MQSIM, depth)) {
                System.out.println(Human.format(
                        "MQSim's drive, depth %d: %,.0f IOPS, mean %,.0f us",
                        depth,
                        job.iops(),
                        job.meanLatencyMicros(RequestKind.READ) + job.meanLatencyMicros(RequestKind.WRITE)));
            }
        }
        List<Comparison> rows = new ArrayList<>(speeds(SIZE_FOR_SPEEDS));
        rows.add(endurance(args[0], "sata", 1, 360));
        rows.add(endurance(args[0], "enterprise", 0.96, 2628));
        rows.add(endurance(args[0], "qlc", 1.92, 700));
        for (Comparison row : rows) {
            System.out.println(Human.format(
                            "| `%s` | %s | %,.0f | %,.0f | %.2f |",
                            row.profile, row.what, row.rated, row.modelled, row.modelled / row.rated)
                    .replace("NaN", "-"));
        }
    }

    /** Random reads of 8 KiB, sequential ones of 128 KiB, and random writes of 8 KiB to an empty drive. */
    static List<DriveStats> mqsimJobs(String settings, int depth) throws IOException {
        LoadGenerator full = new LoadGenerator(settings).filled();
        return List.of(
                full.run(false, true, 8 << 10, depth, 0.2),
                full.run(false, false, 128 << 10, depth, 1),
                new LoadGenerator(settings).run(true, true, 8 << 10, depth, 0.2));
    }

    /** Makers rate a consumer drive while it is empty, and a data-centre drive in its steady state. */
    static List<Comparison> speeds(String size) throws IOException {
        List<Comparison> rows = new ArrayList<>();
        double none = Double.NaN;
        for (Rating rating : List.of(
                new Rating("sata", 560, 510, none, none, 32, true),
                new Rating("nvme", 3500, 2300, 370_000, 500_000, 128, true),
                new Rating("enterprise", 540, 520, 95_000, 40_000, 32, false),
                new Rating("qlc", 540, 260, 70_000, 13_000, 32, false))) {
            rows.addAll(rating.check("size=" + size + " profile=" + rating.profile));
        }
        return rows;
    }

    private record Rating(
            String profile,
            double read,
            double write,
            double randomRead,
            double randomWrite,
            int depth,
            boolean consumer) {
        private static final int LARGE = 128 << 10;

        /** The share of the drive that a burst writes, which is less than any profile's SLC cache. */
        private static final double BURST = 0.025;

        /** The random writes that come before the steady ones, in drives. Their speed is level after half of one. */
        private static final double PRECONDITION = 1;

        List<Comparison> check(String settings) throws IOException {
            LoadGenerator full = new LoadGenerator(settings).filled();
            List<Comparison> rows = new ArrayList<>();
            rows.add(new Comparison(
                    profile, "Sequential read, MB/s", read, megabytes(full.run(false, false, LARGE, depth, 1))));
            rows.add(new Comparison(
                    profile,
                    "Random read, IOPS",
                    randomRead,
                    full.run(false, true, 4096, depth, 0.1).iops()));
            double sustained = megabytes(full.run(true, false, LARGE, depth, 1));
            if (consumer) {
                rows.add(new Comparison(
                        profile,
                        "Sequential write, in the cache",
                        write,
                        megabytes(new LoadGenerator(settings).run(true, false, LARGE, depth, BURST))));
                rows.add(new Comparison(profile, "Sequential write, sustained", Double.NaN, sustained));
                rows.add(new Comparison(
                        profile,
                        "Random write, in the cache",
                        randomWrite,
                        new LoadGenerator(settings)
                                .run(true, true, 4096, depth, BURST)
                                .iops()));
            } else {
                rows.add(new Comparison(profile, "Sequential write, sustained", write, sustained));
                full.run(true, true, 4096, depth, PRECONDITION);
                rows.add(new Comparison(
                        profile,
                        "Random write, steady",
                        randomWrite,
                        full.run(true, true, 4096, depth, 0.5).iops()));
            }
            return rows;
        }

        private static double megabytes(DriveStats job) {
            return job.iops() * LARGE / 1e6;
        }
    }

    private static Comparison endurance(String log, String profile, double terabytes, double rated) throws IOException {
        Replay.Result run;
        try (Spool spool = new Spool()) {
            LoadedTrace.read(Path.of(log), TraceOptions.DEFAULTS, null, spool);
            Replay.Plan plan = new Replay.Plan(
                    spool,
                    AddressSpace.of(spool, 1, false),
                    PageData.ofRatio(1),
                    InitialState.PRECONDITIONED,
                    Replay.UNTIL_SETTLED,
                    32);
            run = Replay.run(plan, Settings.of(Map.of("size", SIZE, "profile", profile)), share -> {});
        }
        String what = Human.format(
                "TB written by a drive of %s TB (write amplification %.1f)",
                terabytes, run.figures().totalAmplification());
        return new Comparison(profile, what, rated, terabytes * run.lifetimeBytes() / Sizes.parse(SIZE));
    }
}
