package dev.dreamdisk.hfsl.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A page of the map covers 1,024 units, so this drive has 16 of them, and RAM for 4. */
class MapCacheTest {
    private static final String DRIVE = "size=64M profile=conventional cell=slc map_cache=16K";

    @Test
    void writesInOrderWriteEachPageOfTheMapOnceAsItLeavesRam() throws IOException {
        Counters counters = filled().status().total();
        assertThat(counters.get(Counter.MAP_BYTES)).isEqualTo((16 - 4) * 4096);
        assertThat(counters.get(Counter.MAP_READS)).isZero();
    }

    /** Three in four miss, and each miss puts a changed page out. */
    @Test
    void scatteredWritesReadAndWriteAPageOfTheMapForEachMiss() throws IOException {
        Hfsl drive = filled();
        drive.mark();
        new SplittableRandom(1).ints(2000, 0, 16_384).forEach(page -> write(drive, page));
        Counters counters = drive.status().sinceMark();
        assertThat(counters.get(Counter.GC_PAGES)).isZero();
        assertThat(counters.get(Counter.MAP_READS)).isCloseTo(1500, within(80L));
        assertThat(counters.get(Counter.MAP_BYTES) / 4096).isCloseTo(1500, within(80L));
        assertThat(counters.stress()).isCloseTo(3500, within(90.0));
    }

    @Test
    void aReadThatMissesWaitsForTheMapFirstAndTheLeastRecentlyUsedPageLeaves() throws IOException {
        Hfsl drive = filled();
        List<Long> micros = new ArrayList<>();
        for (int mapPage : new int[] {0, 1, 2, 3, 0, 4, 0, 1}) {
            drive.mark();
            drive.read(mapPage * (4L << 20), 4096, null);
            micros.add(Math.round(drive.status().sinceMark().meanLatencyMicros(RequestKind.READ)));
        }
        assertThat(micros).containsExactly(50L, 50L, 50L, 50L, 25L, 50L, 25L, 50L);
    }

    @Test
    void aFullDriveWithLittleSpareKeepsCollectingThoughEachMoveChangesTheMap() throws IOException {
        Hfsl drive = Drives.withoutData(DRIVE + " spare=0.05 map_cache=4K", 1);
        Drives.writePages(drive, 0, 16_384, Hint.NONE);
        new SplittableRandom(1).ints(20_000, 0, 16_384).forEach(page -> write(drive, page));
        Counters counters = drive.status().total();
        assertThat(drive.isReadOnly()).isFalse();
        assertThat(counters.get(Counter.MAP_BYTES)).isGreaterThan(counters.get(Counter.HOST_BYTES_WRITTEN));
    }

    private static Hfsl filled() throws IOException {
        Hfsl drive = Drives.withoutData(DRIVE, 1);
        Drives.writePages(drive, 0, 16_384, Hint.NONE);
        return drive;
    }

    private static void write(Hfsl drive, int page) {
        assertThatCode(() -> Drives.writePage(drive, page)).doesNotThrowAnyException();
    }
}
