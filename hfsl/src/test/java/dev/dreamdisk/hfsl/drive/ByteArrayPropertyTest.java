package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The drive behaves as a plain byte array, whatever is done to it. */
class ByteArrayPropertyTest {
    private static final List<String> SHAPES = List.of(
            "spare=0.28",
            "spare=0.01",
            "cell=slc",
            "page_size=16K size=4M",
            "channels=1 pcm_mode=off rewrite_window=256K",
            "profile=sata page_size=16K size=4M slc_cache=256K spare=0.01",
            "profile=emmc page_size=16K size=4M slc_cache=64K spare=0.01",
            "size=3M map_cache=2K slc_cache=64K spare=0.02 command_us=50 power_protection=off write_cache=16K dies=2",
            "chip=tlc-ct page_size=16K size=4M spare=0.01",
            "chip=qlc page_size=16K size=4M coding=dream1 packing=dense",
            "page_size=8K map_unit=4K size=3M",
            "page_size=4K size=1M wordlines_per_block=7 channels=3 journal_size=160K");

    @Test
    void aFullDriveEqualsAByteArrayThroughChangesAndReopenings() throws IOException {
        run(Drives.tiny("spare=0.01"), new SplittableRandom(1), 1500);
    }

    @Tag("long")
    @ParameterizedTest
    @FieldSource("SHAPES")
    void soDoesOneOfAnyShape(String shape) throws IOException {
        for (int seed = 0; seed < 7; seed++) {
            run(Drives.tiny(shape), new SplittableRandom(shape.hashCode() + seed), 2500);
        }
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "pcm_mode=tier",
                "pcm_mode=buffer",
                "pcm_mode=adaptive",
                "pcm_mode=off",
                "coding=shaped packing=dense"
            })
    void everyModeWorksAtTheSmallestSizeThatUsersCreate(String mode) throws IOException {
        run(Drives.settings("size=16M " + mode), new SplittableRandom(mode.hashCode()), 4000);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"fill=auto", "fill=1 spare=0.01", "fill=1 gc=cost-benefit gc_step_pages=1"})
    void aFullDenseDriveWhoseDataTurnsIncompressibleKeepsWorking(String settings) throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        Hfsl drive = Drives.inMemory(Drives.tiny("size=2M coding=shaped packing=dense pcm_mode=off " + settings));
        byte[] model = new byte[(int) drive.sizeBytes()];
        for (double randomShare : new double[] {0.02, 1, 0.3, 1}) {
            for (int i = 0; i < 5 * Drives.pages(drive); i++) {
                byte[] page = Drives.data(random, 2048, randomShare);
                int offset = 2048
                        * (i < Drives.pages(drive)
                                ? i * 389 % Drives.pages(drive)
                                : random.nextInt(Drives.pages(drive)));
                Drives.write(drive, offset, page);
                System.arraycopy(page, 0, model, offset, page.length);
            }
            assertThat(Drives.readAll(drive)).isEqualTo(model);
        }
        Drives.assertClean(drive);
    }

    private static void run(Settings settings, SplittableRandom random, int steps) throws IOException {
        MemoryImage image = Drives.formatted(settings);
        Hfsl drive = Images.open(image, RunOptions.timeless());
        Workload workload = new Workload(random, drive.sizeBytes(), 1, new Workload.Observer() {});
        workload.fill(drive, 1);
        for (int step = 0; step < steps; step++) {
            workload.step(drive);
            if (random.nextInt(400) == 0) {
                // Without a close this is the death of the process.
                drive.commit();
                if (random.nextBoolean()) {
                    drive.close();
                }
                drive = Images.open(image, RunOptions.timeless());
            }
        }
        assertThat(Arrays.mismatch(Drives.readAll(drive), workload.model)).isEqualTo(-1);
        Drives.assertClean(drive);
    }
}
