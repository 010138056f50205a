package dev.dreamdisk.hfsl.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WearReading;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WearGaugeTest {
    private double clock;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coding=plain",
                "pcm_mode=buffer pcm_endurance=100",
                "pcm_mode=off coding=plain slc_cache=64K slc_endurance=100",
                "rated_cycles=60"
            })
    void aReadingIsTheFullSurveyToTheLastBit(String settings) throws IOException {
        Hfsl drive = Drives.tinyWithoutData(settings, () -> clock);
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 120 && !drive.isReadOnly(); round++) {
            if (round % 50 == 1) {
                drive.age(7, 1000);
            }
            for (int write = random.nextInt(2 + 3 * round); write > 0 && !drive.isReadOnly(); write--) {
                clock += random.nextDouble();
                writeUnlessWornOut(drive, random.nextInt(256));
            }
            DriveStatus status = drive.status();
            int free = (int) status.blocks().stream()
                    .filter(block -> block.state() == BlockInfo.State.FREE)
                    .count();
            assertThat(drive.inspect().reading())
                    .isEqualTo(new WearReading(free, status.wear().peCycles(), status.lifeUsed()));
        }
        assertThat(drive.inspect().reading().lifeUsed()).isPositive();
    }

    private static void writeUnlessWornOut(Hfsl drive, int page) {
        try {
            Drives.writePage(drive, page);
        } catch (IOException refused) {
            assertThat(drive.isReadOnly()).isTrue();
        }
    }
}
