package dev.dreamdisk.hfsl.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CounterStoreTest {
    private double clock;

    @Test
    void countersTheClockAndTheMarkOutliveTheProcessAndLatenciesAClose() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(""));
        Hfsl drive = Images.open(image, RunOptions.traced(() -> clock));
        Drives.writePages(drive, 0, 4, Hint.NONE);
        assertThat(drive.status().marked()).isFalse();
        clock = 10;
        drive.mark();
        clock = 25;
        Drives.writePages(drive, 8, 8, Hint.NONE);
        drive.commit();

        Hfsl reopened = Images.open(image, RunOptions.timeless());
        DriveStatus status = reopened.status();
        assertThat(status.marked()).isTrue();
        assertThat(List.of(status.total().seconds(), status.sinceMark().seconds()))
                .containsExactly(25.0, 15.0);
        assertThat(status.total().get(Counter.WORDLINES_PROGRAMMED)).isEqualTo(6);
        assertThat(status.sinceMark().get(Counter.WORDLINES_PROGRAMMED)).isEqualTo(4);

        Drives.writePages(reopened, 16, 12, Hint.NONE);
        reopened.close();
        Counters closed = Images.open(image, RunOptions.stopped(false)).status().sinceMark();
        assertThat(closed.latencyMicros(true, 1)).isCloseTo(3 * 3150, withinPercentage(3.2));
    }

    /** One pass of 128 programs follows four that have used every wordline. */
    @Test
    void theGapHistogramCountsEachReprogramByItsWordlinesRest() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("separation=off wear_leveling=none", () -> clock);
        for (int pass = 0; pass < 4; pass++) {
            Drives.writePages(drive, 0, 256, Hint.NONE);
        }
        clock = 500;
        Drives.writePages(drive, 0, 256, Hint.NONE);
        assertThat(drive.status().total().gapCounts()).containsExactly(4 * 128 - 57 * 4, 0, 0, 128, 0, 0, 0, 0);
    }
}
