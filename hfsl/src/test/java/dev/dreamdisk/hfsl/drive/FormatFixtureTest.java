package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.migrate.Migration;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.image.Superblock;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fixture was written by the {@link #main} of its day, and is never written again: every later version must open it whole. */
class FormatFixtureTest {
    private static final String CONTENT_SHA256 = "dce16e310d50b2eb17021098db50e2f9a9c07bd7204fd1061407c083be3e3937";
    private static final String EMMC_SHA256 = "765fc48d7ffa81bdb959c3c5d4e06415aa21150359547defedfd85dc67f43f41";

    @Test
    void anImageOfFormat1OpensWholeAndTakesWrites() throws Exception {
        Hfsl drive = Images.open(fixture("format-1"), RunOptions.timeless());
        Drives.assertClean(drive);
        DriveStatus status = drive.status();
        assertThat(status.total().get(Counter.HOST_WRITES)).isEqualTo(18);
        assertThat(status.sinceMark().get(Counter.HOST_WRITES)).isEqualTo(3);
        assertThat(status.total().seconds()).isEqualTo(86_400);
        assertThat(status.wear().peCycles().max()).isEqualTo(501);
        assertThat(status.pcm().usedSectors()).isPositive();
        assertThat(status.total().hostDataBytes())
                .isPositive()
                .isEqualTo(8192 * status.total().get(Counter.WORDLINES_PROGRAMMED));
        assertThat(status.sinceMark().get(Counter.BYTES_PROGRAMMED)).isEqualTo(8192);
        List<WordlineInfo.Content> contents = new ArrayList<>();
        for (int wordline = 0; wordline < status.geometry().wordlines(); wordline++) {
            Optional.ofNullable(drive.inspect().wordline(wordline).content()).ifPresent(contents::add);
        }
        assertThat(contents).extracting(WordlineInfo.Content::coding).contains(Coding.values());
        assertThat(contents)
                .anyMatch(content -> content.pages().size() > 2)
                .anyMatch(content -> content.ecc().equals("bch"));
        assertThat(contents.stream()
                        .flatMap(content -> content.pages().stream())
                        .map(WordlineInfo.Page::compression))
                .contains("none", "lz4", "zstd");

        byte[] content = Drives.readAll(drive);
        assertThat(sha256(content)).isEqualTo(CONTENT_SHA256);
        for (int pass = 0; pass < 5; pass++) {
            Drives.write(drive, 0, content);
        }
        assertThat(Drives.readAll(drive)).isEqualTo(content);
    }

    @ParameterizedTest
    @CsvSource({
        "format-2-tlc, 8, 65420c509d78cef452cc67c27f07f5002f3e1052338788e922a85d271a7b8afe",
        "format-2-qlc, 16, 3d263acd530430f806da73d8bc3af5efdf190dfe8a6aa0b99ef17889adc87ec5"
    })
    void anImageOfFormat2OpensWholeAndTakesWrites(String name, int levels, String contentSha256) throws Exception {
        FaultyDisk disk = fixture(name);
        assertThat(Superblock.read(disk).version()).isEqualTo(2);
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        Drives.assertClean(drive);
        assertThat(Arrays.stream(drive.status().total().levelCounts(levels)).sum())
                .isEqualTo(3 * 8 * (16_384 + 2208));
        assertThat(Drives.locatePage(drive, 30).slot()).isEqualTo(30);
        assertThat(drive.status().total().get(Counter.RETRY_STEPS)).isPositive();
        byte[] content = Drives.readAll(drive);
        assertThat(sha256(content)).isEqualTo(contentSha256);
        for (int pass = 0; pass < 5; pass++) {
            Drives.write(drive, 0, content);
        }
        assertThat(Drives.readAll(drive)).isEqualTo(content);
    }

    @Test
    void soDoesOneWithDataInAnSlcCacheAndItsMapInNand() throws Exception {
        Hfsl drive = Images.open(fixture("format-2-cached"), RunOptions.timeless());
        Drives.assertClean(drive);
        assertThat(drive.status().wear().slc().usedBytes()).isPositive();
        assertThat(sha256(Drives.readAll(drive)))
                .isEqualTo("e22f444d140803d35bfb40e6317d630fb055a0b21a4275124892a302774e0285");
        assertThat(drive.status().sinceMark().get(Counter.MAP_READS)).isPositive();
    }

    /** The second fixture is the first after the first release of format 2 flushed it. The figures are those that it gives for both. */
    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-2-from-1"})
    void whatFormat1LackedIsFilledInAndEstimatesAreNotCountedAsReuse(String name) throws Exception {
        FaultyDisk disk = fixture(name);
        Images.open(disk, RunOptions.timeless()).close();
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        assertMigrated(drive);
        byte[] content = Drives.readAll(drive);
        for (int pass = 0; pass < 5; pass++) {
            Drives.write(drive, 0, content);
        }
        Counters sinceMark = drive.status().sinceMark();
        assertThat(sinceMark.get(Counter.BYTES_PROGRAMMED)).isEqualTo(2_621_440);
        assertThat(sinceMark.reusePrograms()).isCloseTo(132.7, within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-2-from-1"})
    void readingLeavesAnOldImageAsItIs(String name) throws Exception {
        FaultyDisk disk = fixture(name);
        try (Hfsl drive = Images.open(disk, RunOptions.stopped(false))) {
            assertMigrated(drive);
            assertThat(sha256(Drives.readAll(drive))).isEqualTo(CONTENT_SHA256);
        }
        assertThat(disk.writes).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-2-cached", "format-2-qlc", "format-2-emmc"})
    void anOldImageKeepsItsSettingsAndTakesNoneFromItsProfile(String name) throws Exception {
        FaultyDisk disk = fixture(name);
        Superblock stored = Superblock.read(disk);
        Map<String, String> migrated = Migration.upgrade(stored).settings();
        try (Hfsl drive = Images.open(disk, RunOptions.timeless())) {
            Map<String, String> inForce = drive.status().settings().asMap();
            assertThat(inForce).containsAllEntriesOf(stored.settings());
            assertThat(migrated.keySet())
                    .as("each new setting needs a line in AddedSettings")
                    .containsAll(inForce.keySet());
            Map<String, String> asMade = new HashMap<>(stored.settings());
            asMade.put("profile_edition", "1");
            asMade.remove("rated_cycles", migrated.get("assumed_cycles"));
            assertThat(inForce)
                    .as("and one in editions/1.toml, or the image is called changed")
                    .isEqualTo(Settings.stored(asMade).asMap());
            drive.flush();
        }
        assertThat(Superblock.read(disk).settings()).isEqualTo(migrated);
    }

    /** The second release wrote this one. Its emmc sent every write through SLC. */
    @Test
    void anOldEmmcImageGoesOnAsItWasMade() throws Exception {
        Hfsl drive = Images.open(fixture("format-2-emmc"), RunOptions.timeless());
        Drives.assertClean(drive);
        assertThat(sha256(Drives.readAll(drive))).isEqualTo(EMMC_SHA256);
        drive.mark();
        Drives.write(drive, 0, new byte[128 << 10]);
        drive.flush();
        assertThat(drive.status().sinceMark().get(Counter.SLC_BYTES)).isGreaterThanOrEqualTo(128 << 10);
    }

    /** Its profile had 3,000 cycles, and 50,000 in the SLC cache. */
    @Test
    void aRatingThatIsGivenToAnOldEmmcImageHoldsForItsSlcCacheToo() throws Exception {
        FaultyDisk disk = fixture("format-2-emmc");
        for (int[] cycles : new int[][] {{30_000, 500_000}, {6000, 100_000}, {300, 50_000}}) {
            try (Hfsl drive = Images.open(disk, RunOptions.timeless())) {
                drive.set(Drives.pairs("rated_cycles=" + cycles[0]));
                assertThat(drive.status().settings().whole(Setting.SLC_ENDURANCE))
                        .isEqualTo(cycles[1]);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"format-1, 1", "format-2-from-1, 2"})
    void theFirstChangeMakesItFormat3AndNoCutOfThatLosesAnything(String name, long version) throws Exception {
        FaultyDisk disk = fixture(name);
        SplittableRandom random = new SplittableRandom(1);
        Set<Long> versions = new HashSet<>();
        disk.afterEachIo = () -> {
            for (FaultyDisk left : List.of(disk.afterKill(), disk.afterPowerCut(random), disk.afterPowerCut(random))) {
                try {
                    versions.add(Superblock.read(left).version());
                    Hfsl again = Images.open(left, RunOptions.timeless());
                    again.flush();
                    Drives.assertClean(again);
                    assertMigrated(again);
                    assertThat(sha256(Drives.readAll(again))).isEqualTo(CONTENT_SHA256);
                } catch (Exception failure) {
                    throw new AssertionError(failure);
                }
            }
        };
        Images.open(disk, RunOptions.timeless()).flush();
        assertThat(versions).containsExactlyInAnyOrder(version, 3L);
        assertThat(Superblock.read(disk).version()).isEqualTo(3);
    }

    /** Writes a fixture of the current format with the chip named, or "cached", to the file named, and prints the hash of its content. */
    public static void main(String[] args) throws Exception {
        if (args[0].equals("cached")) {
            writeCached(Path.of(args[1]));
            return;
        }
        FaultyDisk disk =
                FaultyDisk.formatted(Drives.tiny("page_size=16K ssw=2K coding=dream1 packing=dense chip=" + args[0]));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = new byte[(int) drive.sizeBytes()];
        int wordlineBytes = drive.status().geometry().shape().payloadBytes();
        drive.age(1000, 0);
        int offset = write(drive, model, 0, Drives.data(random, 31 * 4096, 0.3));
        drive.drain();
        drive.set(Drives.pairs("coding=plain packing=pair ecc=bch"));
        offset = write(drive, model, offset, Drives.data(random, wordlineBytes, 1));
        drive.age(0, 150 * 86_400);
        drive.set(Drives.pairs("ecc=ldpc refresh_at=1"));
        Drives.readAll(drive);
        drive.mark();
        // These are left in the journal: a wordline, part of a page over NAND, and a page that waits in PCM.
        write(drive, model, offset, Drives.data(random, wordlineBytes + 4096, 0.4));
        write(drive, model, 1000, Drives.data(random, 700, 1));
        drive.commit();
        save(disk, model, Path.of(args[1]));
    }

    private static void assertMigrated(Hfsl drive) throws IOException {
        DriveStatus status = drive.status();
        assertThat(status.total().get(Counter.BYTES_PROGRAMMED)).isEqualTo(147_456);
        assertThat(status.sinceMark().get(Counter.BYTES_PROGRAMMED)).isEqualTo(8192);
        assertThat(drive.inspect().sinceMark().get(Counter.BYTES_PROGRAMMED)).isEqualTo(8192);
        assertThat(status.wear().staticBlocks()).containsExactly(0, 2, 4, 6);
    }

    private static void writeCached(Path file) throws Exception {
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny("profile=conventional size=2M slc_cache=16K map_cache=2K"));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = new byte[(int) drive.sizeBytes()];
        for (int page = 0; page < 20; page++) {
            write(drive, model, page % 2 << 20 | page * 2048, Drives.data(random, 2048, 1));
        }
        drive.mark();
        save(disk, model, file);
    }

    private static void save(FaultyDisk disk, byte[] model, Path file) throws Exception {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(disk.bytes());
        }
        System.out.println(sha256(model));
    }

    private static FaultyDisk fixture(String name) throws IOException {
        try (InputStream in =
                new GZIPInputStream(FormatFixtureTest.class.getResourceAsStream("/" + name + ".img.gz"))) {
            return new FaultyDisk(in.readAllBytes());
        }
    }

    private static int write(Hfsl drive, byte[] model, int offset, byte[] data) throws IOException {
        Drives.write(drive, offset, data);
        System.arraycopy(data, 0, model, offset, data.length);
        return offset + data.length;
    }

    private static String sha256(byte[] bytes) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    }
}
