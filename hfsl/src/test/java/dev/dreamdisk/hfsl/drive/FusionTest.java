package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Spread;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where writes go under each mode, and how PCM fills and wears. */
class FusionTest {
    @ParameterizedTest
    @CsvSource({
        "pcm_mode=tier,     1024, NONE,      false, BOTH",
        "pcm_mode=tier,     4096, NONE,      false, PCM",
        "pcm_mode=tier,     8192, NONE,      true,  NAND",
        "pcm_mode=tier,     8192, METADATA,  false, PCM",
        "pcm_mode=tier,     8192, IMPORTANT, false, PCM",
        "pcm_mode=tier,     1024, COLD,      false, NAND",
        "pin=0-1,           8192, NONE,      false, PCM",
        "pcm_mode=buffer,   8192, NONE,      false, PCM",
        "pcm_mode=adaptive, 8192, NONE,      true,  PCM",
        "pcm_mode=adaptive, 8192, NONE,      false, NAND",
        "pcm_mode=off,      1024, METADATA,  false, NAND",
    })
    void routes(String setting, int bytes, Hint hint, boolean fua, Medium expected) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M " + setting, 0.5);
        drive.write(0, 65_536, null, null, Hint.COLD, false);
        drive.write(0, bytes, null, null, hint, fua);
        drive.drain();
        assertThat(drive.inspect().locate(0).medium()).isEqualTo(expected);
    }

    @Test
    void theSmallEndsOfALargeWriteGoToPcm() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M ssw=2K", 0.5);
        drive.write(3072, 1024 + 8192 + 3072, null, null, Hint.NONE, false);
        assertThat(drive.inspect().locate(0).pcmSectorMask()).isEqualTo(0b1100_0000);
        assertThat(drive.inspect().locate(12_288).pcmSectorMask()).isZero();
        assertThat(Drives.count(drive, Counter.PAGE_UPDATES)).isEqualTo(1);
    }

    @Test
    void adaptiveLetsALongColdPageBypassPcm() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=adaptive", 0.5);
        drive.write(0, 16 << 20, null, null, Hint.NONE, false);
        Drives.writePage(drive, 0);
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_WRITTEN)).isZero();
        Drives.writePage(drive, 0);
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_WRITTEN)).isEqualTo(8);
    }

    @Tag("long")
    @Test
    void theColdestDataLeavesPcmPinnedDataStaysAndWearIsLevel() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pin=8K-12K", 0.5);
        Drives.writePage(drive, 1);
        Drives.writePage(drive, 2);
        for (int i = 0; i < 40_000; i++) {
            Drives.writePage(drive, i % 2 == 0 ? 0 : 3 + i % 4000);
        }
        assertThat(LongStream.of(0, 4096, 8192)
                        .mapToObj(drive.inspect()::locate)
                        .map(Location::medium))
                .containsExactly(Medium.PCM, Medium.NAND, Medium.PCM);
        Spread writes = drive.status().pcm().dataWrites();
        assertThat(writes.max()).isLessThan(1.3 * writes.mean());
    }

    @Test
    void trimFreesSpaceWithoutProgrammingNand() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M", 0.5);
        drive.write(0, 16 << 20, null, null, Hint.NONE, false);
        long programmed = Drives.count(drive, Counter.WORDLINES_PROGRAMMED);
        drive.zero(100, (16 << 20) - 200);
        assertThat(Drives.count(drive, Counter.WORDLINES_PROGRAMMED)).isEqualTo(programmed);
        assertThat(drive.status().mappedBytes()).isZero();
        assertThat(drive.isHole(4096)).isTrue();
        assertThat(drive.extentBytes(4097, (16 << 20) - 4097)).isEqualTo((16 << 20) - 4096 - 4097);
    }

    @Test
    void consecutiveWordlinesGoToDifferentChannelsAndKindsOfDataToDifferentBlocks() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M", 0.5);
        drive.write(0, 131_072, null, null, Hint.NONE, false);
        drive.write(65_536, 65_536, null, null, Hint.NONE, false);
        List<Location> places = LongStream.range(0, 16)
                .map(i -> 8192 * i)
                .mapToObj(drive.inspect()::locate)
                .toList();
        assertThat(places.subList(0, 8)).extracting(Location::channel).doesNotHaveDuplicates();
        assertThat(places).extracting(Location::block).doesNotHaveDuplicates();
    }

    @Test
    void pagesThatAreMostlyReadAreStoredPlain() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("code_pages=write-mostly pcm_mode=off"));
        drive.write(0, 8192, null, null, Hint.NONE, false);
        for (int i = 0; i < 3; i++) {
            drive.read(0, 4096, null);
        }
        drive.write(0, 8192, null, null, Hint.NONE, false);
        Inspector inspector = drive.inspect();
        assertThat(inspector.wordline(inspector.locate(0).wordline()).content().coding())
                .isEqualTo(Coding.PLAIN);
        assertThat(inspector
                        .wordline(inspector.locate(4096).wordline())
                        .content()
                        .coding())
                .isEqualTo(Coding.DREAM2);
    }
}
