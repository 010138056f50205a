package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One seeded workload. After an I/O it looks at what a power cut would leave, and now and then it really crashes and
 * carries on from there, which puts recovery under the same test.
 */
final class PowerCutRun implements Workload.Observer {
    private static final List<Counter> WEAR = List.of(
            Counter.WORDLINES_PROGRAMMED, Counter.ERASES, Counter.PCM_SECTORS_WRITTEN, Counter.HOST_BYTES_WRITTEN);

    /** A tiny drive has room for all of them only with more reserved blocks. */
    static final String SIXTEEN_STREAMS = Scatter.SETTING + " pcm_mode=off spare=1 reserved_blocks=11";

    /** Each wears out within a long run. */
    static final List<String> MEASURED_CHIPS = List.of(
            "chip=tlc-ct page_size=8K size=768K rated_cycles=12 pcm_mode=off",
            "chip=tlc-fg page_size=4K rated_cycles=12",
            "chip=qlc page_size=16K size=1M channels=1 rated_cycles=3 coding=dream1 packing=dense ssw=2K");

    /** Every profile, shrunk. The last has the smallest drive on which the map does not fit its cache. */
    static final List<String> PROFILES = List.of(
            "profile=slc reference_cycles=1",
            "profile=dsal reference_cycles=30",
            "profile=endurance reference_cycles=30",
            "profile=conventional reference_cycles=30",
            "profile=emmc page_size=8K channels=1 slc_cache=64K rated_cycles=8 map_cache=4K",
            "profile=emmc page_size=8K channels=1 slc_cache=64K rated_cycles=8 slc_role=cache map_log=0",
            "profile=emmc-pslc page_size=8K channels=1 rated_cycles=12 map_cache=4K",
            "profile=microsd page_size=8K channels=1 slc_cache=64K rated_cycles=8 map_cache=4K",
            "profile=microsd-basic page_size=4K channels=1 allocation_unit=40K rated_cycles=20",
            "profile=sata page_size=4K slc_cache=32K rated_cycles=8",
            "profile=nvme page_size=4K slc_cache=128K slc_endurance=20",
            "profile=enterprise page_size=4K rated_cycles=12",
            "profile=qlc page_size=4K rated_cycles=8",
            "profile=conventional size=1536K map_cache=2K power_protection=off rated_cycles=6");

    private static final List<String> STARTS = Stream.concat(
                    Stream.of(
                                    "pcm_mode=tier",
                                    "pcm_mode=off",
                                    "pcm_mode=buffer",
                                    "coding=shaped packing=dense",
                                    "coding=shaped ssw=1K",
                                    "channels=1 journal_size=96K",
                                    "pcm_mode=off separation=dac",
                                    "separation=sepbit",
                                    SIXTEEN_STREAMS)
                            .map(start -> "reference_cycles=30 " + start),
                    Stream.concat(MEASURED_CHIPS.stream(), PROFILES.stream()))
            .toList();

    long cuts;
    long punchedBytes;
    long writesDuringSyncs;
    private final long seed;
    private final boolean reusesAtOnce;
    private final SplittableRandom random;
    private FaultyDisk disk;
    private WatchedImage image;
    private Hfsl drive;
    private Workload workload;
    private SectorHistory history;
    private long[] flushedWear;
    private int iosPerCut;

    PowerCutRun(long seed, boolean reusesAtOnce) {
        this.seed = seed;
        this.reusesAtOnce = reusesAtOnce;
        random = new SplittableRandom(seed);
    }

    /** Even seeds cut at every I/O of a short workload, and odd ones at random points of one that wears the drive out. */
    DriveStatus run() {
        return run(STARTS.get(random.nextInt(STARTS.size())));
    }

    DriveStatus run(String settings) {
        try {
            boolean brief = seed % 2 == 0;
            disk = FaultyDisk.formatted(Drives.tiny(settings));
            open();
            workload = new Workload(random, drive.sizeBytes(), random.nextBoolean() ? 1 : 0.5, this);
            workload.seldomSyncs = seed % 16 >= 8;
            history = new SectorHistory(workload.model);
            flushedWear = wearOf(image);
            workload.fill(drive, random.nextDouble());
            steps(brief ? random.nextInt(600) : 0);
            iosPerCut = brief ? 1 : 40;
            watch();
            steps(brief ? 60 : 6000);
            DriveStatus status = drive.status();
            punchedBytes = disk.punchedBytes;
            writesDuringSyncs = disk.writesDuringSyncs;
            drive.close();
            return status;
        } catch (IOException | RuntimeException | AssertionError failure) {
            throw new AssertionError(
                    "seed " + seed + " fails at cut " + cuts + "; repeat it with -Dcuts.seed=" + seed, failure);
        }
    }

    @Override
    public void changing(int offset, int length) {
        history.record(workload.model, offset, length);
    }

    @Override
    public void committed() {
        history.commit();
    }

    @Override
    public void flushed() {
        history.flush();
        flushedWear = wearOf(image);
    }

    private void open() throws IOException {
        disk.slowSyncs = random;
        disk.claimsSyncsEarly = reusesAtOnce;
        image = new WatchedImage(disk);
        drive = new Hfsl(image, RunOptions.timeless());
    }

    private void steps(int count) throws IOException {
        for (int step = 0; step < count && !drive.isReadOnly(); step++) {
            try {
                workload.step(drive);
            } catch (DriveException refused) {
                if (refused.reason() != DriveException.Reason.READ_ONLY) {
                    throw refused;
                }
            }
            if (iosPerCut > 0 && random.nextInt(count / 3) == 0) {
                crash(random.nextBoolean());
            }
        }
    }

    private void crash(boolean powerIsCut) throws IOException {
        if (powerIsCut) {
            disk = disk.afterPowerCut(random);
            watch();
        }
        byte[] found = verify(disk, powerIsCut);
        System.arraycopy(found, 0, workload.model, 0, found.length);
        open();
        history.record(found, 0, found.length);
        if (powerIsCut) {
            flushed();
        } else {
            committed();
        }
    }

    private void watch() {
        disk.afterEachIo = () -> {
            if (random.nextInt(iosPerCut) == 0) {
                cuts++;
                verify(disk.afterPowerCut(random), true);
                if (random.nextInt(8) == 0) {
                    verify(disk.afterKill(), false);
                }
            }
        };
    }

    private byte[] verify(FaultyDisk crashed, boolean powerWasCut) {
        try (WatchedImage found = new WatchedImage(crashed);
                Hfsl recovered = new Hfsl(found, RunOptions.stopped(false))) {
            Drives.assertClean(recovered);
            long[] wear = wearOf(found);
            for (int i = 0; i < wear.length; i++) {
                if (wear[i] < flushedWear[i]) {
                    throw new AssertionError("wear counter " + i + " fell from " + flushedWear[i] + " to " + wear[i]);
                }
            }
            byte[] content = Drives.readAll(recovered);
            history.verify(content, powerWasCut);
            return content;
        } catch (IOException failure) {
            throw new AssertionError("the image does not open or read", failure);
        }
    }

    private static long[] wearOf(WatchedImage image) {
        return LongStream.concat(
                        WEAR.stream().mapToLong(image.counters()::get),
                        image.effectiveCycles().mapToLong(cycles -> (long) (1e4 * cycles)))
                .toArray();
    }
}
