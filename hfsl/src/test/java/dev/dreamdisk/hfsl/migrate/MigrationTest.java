package dev.dreamdisk.hfsl.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Superblock;
import dev.dreamdisk.model.store.Region;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationTest {
    @Test
    void theCountersThatFormat3AddsMoveNoRegionOfAnOlderTable() {
        assertThat(new ImageLayout(List.of((long) Counters.WORDS), 0, Extents.NONE, Extents.NONE, 0).chunks())
                .isEqualTo(3);
    }

    /** The values are those that the release which wrote format 2 stored for each profile, where today's differ. */
    @ParameterizedTest
    @CsvSource({
        "mlc, profile=mlc",
        "sata, separation=on",
        "nvme, separation=on",
        "qlc, separation=on",
        "enterprise, separation=on spare=0.28 dies=3",
        "emmc, slc_cache=4M rated_cycles=3000 slc_endurance=50000 request_us=0 slc_program_us=350"
                + " program_lsb_us=700 program_csb_us=700 program_msb_us=700"
    })
    void anUntouchedImageHasTheSettingsOfItsProfilesEdition(String profile, String released) {
        String drive = "size=64M profile=" + profile;
        Map<String, String> old = Drives.settings(drive).asMap();
        old.putAll(Drives.pairs(released));
        List.of(
                        "profile_edition",
                        "slc_role",
                        "map_log",
                        "metadata",
                        "rewrite_window",
                        "tbw_workload",
                        "assumed_cycles")
                .forEach(old::remove);
        Settings opened =
                Settings.stored(Migration.upgrade(new Superblock(2, 1, old)).settings());
        assertThat(opened.asMap())
                .isEqualTo(Drives.settings(drive + " profile_edition=1").asMap());
    }

    /** Ten wordlines of two 2K pages, of which five pages were moved. */
    @Test
    void theBytesOfOldProgramsAreSharedByTheirPagesAndOnlyOnce() {
        Geometry geometry = Drives.tiny("").geometry();
        Region counters = Bench.regions((long) Counters.WORDS).region(0);
        counters.set(Counter.WORDLINES_PROGRAMMED.id(), 10);
        counters.set(Counter.PAGES_WRITTEN.id(), 20);
        counters.set(Counter.GC_PAGES.id(), 2);
        counters.set(Counter.LEVELING_PAGES.id(), 2);
        counters.set(Counter.REFRESHED_PAGES.id(), 1);
        Migration.countBytesProgrammed(counters, geometry);
        counters.set(Counter.WORDLINES_PROGRAMMED.id(), 11);
        Migration.countBytesProgrammed(counters, geometry);
        assertThat(counters.get(Counter.BYTES_PROGRAMMED.id())).isEqualTo(40_960);
        assertThat(counters.get(Counter.GC_BYTES.id())).isEqualTo(10_240);
    }
}
