package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.layout.MadeDisk;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A drive of 4 MiB, to which the images that mkfs made are copied. */
class LearnedLayoutTest {
    private static final String DRIVE = "size=4M pcm_size=512K ";
    private static final int PIECE = 16 << 10;

    @TempDir
    private Path directory;

    private MadeDisk ext4;
    private long journal;

    @BeforeEach
    void makeExt4() throws IOException {
        ext4 = MadeDisk.of(directory, "3M", "mkfs.ext4 -q -b 1024 -N 128 $disk");
        journal = 1024
                * Long.parseLong(
                        ext4.run("debugfs -R 'bmap <8> 512' $disk 2>/dev/null").strip());
    }

    @Test
    void itFollowsMkfsAResizeAReformatAndATrim() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(DRIVE));
        assertThat(drive.status().filesystem()).isNull();
        copy(ext4, drive);
        assertThat(holds(drive, journal)).isEqualTo("ext4 journal");
        assertThat(holds(drive, 1024)).isEqualTo("ext4 superblock");
        assertThat(holds(drive, 3_500_000)).isEqualTo("null null");
        ext4.run("resize2fs $disk 4M");
        copy(ext4, drive);
        assertThat(holds(drive, 3_500_000)).isEqualTo("ext4 data");
        copy(MadeDisk.of(directory, "4M", "mkfs.fat $disk"), drive);
        assertThat(holds(drive, journal)).isEqualTo("vfat data");
        assertThat(drive.status().filesystem()).isEqualTo("vfat");
        drive.zero(0, drive.sizeBytes());
        assertThat(drive.status().filesystem()).isNull();
        Drives.assertClean(drive);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "pcm_mode=off"})
    void theBytesAreSplitAndOutlastAReopening(String settings) throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(DRIVE + settings));
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            copy(ext4, drive);
            drive.mark();
        }
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            Drives.write(drive, journal, new byte[PIECE]);
            // The boot block, the superblock and the descriptors; then the filesystem's last block, and one past it.
            Drives.write(drive, 0, Arrays.copyOf(ext4.bytes(), 3072));
            Drives.write(drive, (3 << 20) - 1024, new byte[2048]);
        }
        try (Hfsl drive = Images.open(image, RunOptions.stopped(false))) {
            Counters counted = drive.status().sinceMark();
            assertThat(List.of(Counter.JOURNAL_BYTES, Counter.METADATA_BYTES, Counter.DATA_BYTES))
                    .map(counted::get)
                    .containsExactly((long) PIECE, 2048L, 2048L);
            assertThat(drive.status().filesystem()).isEqualTo("ext4");
        }
    }

    @Test
    void metadataInPcmIsStillKeptAfterAReopening() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(DRIVE));
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            copy(ext4, drive);
            Drives.write(drive, journal, new byte[PIECE]);
        }
        Hfsl drive = Images.open(image, RunOptions.timeless());
        for (int page = 1024; page < 1536; page++) {
            Drives.writePage(drive, page);
        }
        assertThat(Drives.locatePage(drive, 1024).medium()).isEqualTo(Location.Medium.NAND);
        assertThat(drive.inspect().locate(journal + 4096).medium()).isEqualTo(Location.Medium.PCM);
    }

    @Test
    void lookingCountsForNothing() throws IOException {
        Hfsl looking = Drives.inMemory(Drives.tiny(DRIVE + "pcm_mode=off"));
        Hfsl blind = Drives.inMemory(Drives.tiny(DRIVE + "pcm_mode=off metadata=off"));
        for (Hfsl drive : List.of(looking, blind)) {
            copy(ext4, drive);
            Drives.write(drive, journal, new byte[PIECE]);
        }
        assertThat(Drives.count(looking, Counter.JOURNAL_BYTES)).isGreaterThanOrEqualTo(PIECE);
        assertThat(blind.status().filesystem()).isNull();
        assertThat(otherWords(looking)).isEqualTo(otherWords(blind));
        assertThat(looking.status().blocks()).isEqualTo(blind.status().blocks());
        blind.set(Map.of("metadata", "auto"));
        assertThat(blind.status().filesystem()).isEqualTo("ext4");
    }

    @Test
    void noDataIsLostWhateverBecomesOfTheFields() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(DRIVE));
        copy(ext4, drive);
        byte[] made = ext4.bytes();
        byte[] expected = Arrays.copyOf(made, (int) drive.sizeBytes());
        SplittableRandom random = new SplittableRandom(1);
        for (int step = 0; step < 1500; step++) {
            int offset = step % 4 == 0 ? 0 : random.nextInt(100_000, 2_000_000);
            byte[] data = offset == 0 ? Arrays.copyOf(made, 3072) : Drives.data(random, random.nextInt(1, 12_000), 0.2);
            data[offset == 0 ? 1024 * random.nextInt(1, 3) + random.nextInt(100) : 0] = (byte) random.nextInt();
            Drives.write(drive, offset, data);
            System.arraycopy(data, 0, expected, offset, data.length);
        }
        assertThat(Drives.count(drive, Counter.JOURNAL_BYTES)).isGreaterThan(1 << 20);
        assertThat(Drives.readAll(drive)).isEqualTo(expected);
        Drives.assertClean(drive);
    }

    /** Writes the pieces that differ, in the order of their addresses. */
    private static void copy(MadeDisk disk, Hfsl drive) throws IOException {
        byte[] bytes = disk.bytes();
        for (int offset = 0; offset < bytes.length; offset += PIECE) {
            byte[] piece = Arrays.copyOfRange(bytes, offset, offset + PIECE);
            if (!Arrays.equals(piece, Drives.read(drive, offset, PIECE))) {
                Drives.write(drive, offset, piece);
            }
        }
    }

    private static String holds(Hfsl drive, long offset) throws IOException {
        Location location = drive.inspect().locate(offset);
        return location.filesystem() + " " + location.holds();
    }

    private static List<Long> otherWords(Hfsl drive) throws IOException {
        return IntStream.range(0, Counter.JOURNAL_BYTES.id())
                .mapToObj(drive.inspect().counters()::word)
                .toList();
    }
}
