package dev.dreamdisk.tools.reproduce.drives;

import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The speeds of memory cards, beside the profiles {@code microsd} and {@code microsd-basic}. */
final class SdCards implements DriveFamily {
    private static final int KIB = 1 << 10;
    private static final int MIB = 1 << 20;
    private static final int CARD_BYTES = 256 * MIB;

    /** As on a card of 64 GB, next to none of the map is in RAM. */
    private static final String PAGE_MAPPED = "profile=microsd map_cache=4K";

    /** The Kingston card's MiB/s at one size of request. */
    private record Speeds(int requestKib, double inOrder, double atRandom) {}

    /** At random, 8 and 16 KiB gave 0.01 and 0.02, which the paper's figure shows too coarsely to compare. */
    private static final List<Speeds> KINGSTON_SMALL =
            List.of(new Speeds(4, 1.17, 0.06), new Speeds(8, 2.09, Double.NaN), new Speeds(16, 3.86, Double.NaN));

    private static final List<Speeds> KINGSTON = List.of(
            new Speeds(32, 4.36, 0.03),
            new Speeds(128, 4.44, 0.14),
            new Speeds(512, 4.45, 0.55),
            new Speeds(1024, 4.44, 1.10),
            new Speeds(4096, 4.45, 2.26),
            new Speeds(8192, 4.46, 3.16),
            new Speeds(16384, 4.46, 3.80));

    private static final String ZHANG =
            "Zhang, Zuck, Porter and Tsafrir, \"Flash Drive Lifespan is a Problem\", HotOS 2017, figure 1";
    private static final String METHOD = "A full card of 256 MiB takes one aligned request at a time.";

    @Override
    public List<DriveComparison> compare() throws IOException {
        return List.of(kingston(), kingstonSmall(), sanDisk());
    }

    static DriveComparison kingston() throws IOException {
        return new DriveComparison(
                "Kingston SDC4/16GB beside microsd-basic: writes from 32 KiB, in MiB/s",
                ZHANG,
                METHOD,
                speeds(KINGSTON));
    }

    static DriveComparison kingstonSmall() throws IOException {
        return new DriveComparison(
                "The same card: smaller writes, in MiB/s",
                ZHANG,
                "The paper does not say how far its random writes ranged, nor for how long. The model's cover the card.",
                speeds(KINGSTON_SMALL));
    }

    static DriveComparison sanDisk() throws IOException {
        return new DriveComparison(
                "SanDisk Ultra 64 GB beside microsd: writes, in MB/s",
                "a review by pctips.click, 2018, with Bergmann's flashbench",
                METHOD,
                List.of(
                        new DriveFigure(
                                "4,096 KiB in order", 15.9, bytesPerSecond(PAGE_MAPPED, false, 4 * MIB, 8) / 1e6, true),
                        new DriveFigure(
                                "4 KiB at random",
                                2.18,
                                bytesPerSecond(PAGE_MAPPED, true, 4 * KIB, 1000) / 1e6,
                                true)));
    }

    private static List<DriveFigure> speeds(List<Speeds> measured) throws IOException {
        List<DriveFigure> figures = new ArrayList<>();
        for (boolean atRandom : List.of(false, true)) {
            for (Speeds speeds : measured) {
                double speed = atRandom ? speeds.atRandom : speeds.inOrder;
                int bytes = speeds.requestKib * KIB;
                if (!Double.isNaN(speed)) {
                    int requests = atRandom ? (speeds.requestKib == 4 ? 1500 : 24) : 16 * MIB / bytes;
                    figures.add(new DriveFigure(
                            Human.count(speeds.requestKib) + " KiB " + (atRandom ? "at random" : "in order"),
                            speed,
                            bytesPerSecond("profile=microsd-basic", atRandom, bytes, requests) / MIB,
                            speeds.requestKib == 128
                                    || (atRandom && Set.of(4, 4096).contains(speeds.requestKib))));
                }
            }
        }
        return figures;
    }

    private static double bytesPerSecond(String settings, boolean atRandom, int bytes, int requests)
            throws IOException {
        LoadGenerator card = new LoadGenerator(settings + " size=" + CARD_BYTES).filled();
        if (atRandom) {
            // The run leaves units open, so it must find as many to close.
            card.run(true, true, bytes, 1, 2.0 * bytes / CARD_BYTES);
        }
        DriveStats run = card.run(true, atRandom, bytes, 1, (double) requests * bytes / CARD_BYTES);
        return (double) run.count("host.bytes_written") / run.modelledSeconds();
    }
}
