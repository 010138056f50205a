package dev.dreamdisk.hfsl.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Checker;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CheckerTest {
    @Test
    void wornSectorsAreMergedIntoRangesAroundThoseSafeInPcmAndNothingIsCounted() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("retire=off"));
        Drives.writePages(drive, 2, 4, Hint.NONE);
        Drives.write(drive, 6144 + 512, new byte[512]);
        Drives.writePage(drive, 255);
        drive.age(100_000, 0);
        CheckReport report = drive.newChecker().run();
        assertThat(List.of(report.pagesChecked(), report.wornPages(), report.damagedPages()))
                .containsExactly(5L, 4L, 0L);
        assertThat(report.fileDamaged()).isFalse();
        assertThat(report.findings())
                .extracting(
                        CheckReport.Finding::cause,
                        CheckReport.Finding::area,
                        CheckReport.Finding::offset,
                        CheckReport.Finding::length)
                .containsExactly(
                        tuple(CheckReport.Cause.WEAR_OUT, "nand", 4096L, 2560L),
                        tuple(CheckReport.Cause.WEAR_OUT, "nand", 7168L, 5120L));
        assertThat(Stream.of(Counter.PAGES_READ, Counter.PCM_SECTORS_READ, Counter.UNCORRECTABLE)
                        .map(drive.inspect()::count))
                .containsOnly(0L);
    }

    @Test
    void damageIsNamedByItsMedium() throws IOException {
        Settings settings = Drives.tiny("wear_leveling=none");
        MemoryImage image = Drives.formatted(settings);
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            Drives.write(drive, 0, Drives.data(new SplittableRandom(1), 8192, 1));
            Drives.writePage(drive, 10);
        }
        ImageLayout layout = Drives.layout(settings);
        image.write(layout.pcmOffset() + 1024, ByteBuffer.wrap(new byte[] {1}));
        image.write(layout.nandOffset(), ByteBuffer.allocate(4096));
        CheckReport report =
                Images.open(image, RunOptions.stopped(false)).newChecker().run();
        assertThat(List.of(report.pagesChecked(), report.wornPages(), report.damagedPages()))
                .containsExactly(5L, 0L, 3L);
        assertThat(report.fileDamaged()).isTrue();
        assertThat(report.findings())
                .allMatch(finding -> finding.cause() == CheckReport.Cause.FILE_DAMAGE
                        && finding.message().contains("file"))
                .extracting(CheckReport.Finding::area, CheckReport.Finding::offset, CheckReport.Finding::length)
                .containsExactly(tuple("nand", 0L, 4096L), tuple("pcm", 21_504L, 512L));
    }

    @Test
    void aStepCovers512PagesOfData() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("size=2M");
        Drives.writePages(drive, 100, 600, Hint.NONE);
        Checker checker = drive.newChecker();
        checker.step();
        assertThat(checker.bytesDone()).isEqualTo(612 * 2048);
        assertThat(checker.isDone()).isFalse();
        checker.step();
        assertThat(checker.isDone()).isTrue();
    }

    @Test
    void aDamagedTableAloneCountsAsADamagedFile() {
        CheckReport.Finding finding = new CheckReport.Finding(CheckReport.Cause.FILE_DAMAGE, "journal", 0, 0, "");
        assertThat(new CheckReport(1, 0, 0, List.of(finding)).fileDamaged()).isTrue();
    }
}
