package dev.dreamdisk.hfsl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriveTest {
    private static final Map<String, String> SMALL = Map.of("size", "16M", "coding", "plain");

    @TempDir
    Path directory;

    @Test
    void itDescribesItselfAndKeepsWhatItIsTold() throws IOException {
        Path image = directory.resolve("d.img");
        byte[] page = Drives.data(new SplittableRandom(1), 4096, 1);
        try (Drive drive = Drive.create(image, SMALL)) {
            assertThat(List.of(drive.sizeBytes(), drive.pageBytes(), drive.isReadOnly(), drive.lifeUsed()))
                    .isEqualTo(List.of(16L << 20, 4096, false, 0.0));
            drive.set(Map.of("pcm_mode", "off"));
            drive.writePage(4094, page, Hint.NONE);
            drive.writePage(4095, page, Hint.NONE);
            drive.trim(4094 * 4096, 4096);
            drive.flush();
        }
        try (Drive drive = Drive.openReadOnly(image)) {
            assertThat(drive.isReadOnly()).isTrue();
            assertThat(drive.settings()).containsEntry("pcm_mode", "off");
            assertThat(drive.readPage(4094)).containsOnly(0);
            ByteBuffer buffer = ByteBuffer.allocate(4096);
            drive.read(4095 * 4096, buffer);
            assertThat(buffer.flip()).isEqualTo(ByteBuffer.wrap(page));
            assertThat(drive.blocks())
                    .filteredOn(block -> block.validPages() > 0)
                    .hasSize(1);
            assertThat(drive.lifeUsed()).isPositive();
        }
    }

    @Test
    void badPagesAndSettingsAreRefusedAndNoFileIsLeftOrReplaced() throws IOException {
        Path image = directory.resolve("d.img");
        assertThatIllegalArgumentException().isThrownBy(() -> Drive.create(image, Map.of("gc", "com.example.Missing")));
        assertThat(image).doesNotExist();
        try (Drive drive = Drive.create(image, SMALL)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> drive.readPage(4096))
                    .withMessage("there is no page 4096; the drive has 4096");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> drive.readPage(-1))
                    .withMessageContaining("no page -1");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> drive.writePage(0, new byte[4095], Hint.NONE))
                    .withMessageContaining("not 4095");
        }
        assertThatThrownBy(() -> Drive.create(image, SMALL)).hasMessageContaining("already exists");
        Drive.open(image).close();
    }

    @Test
    void aFileThatFailedToOpenIsNotLeftLocked() throws IOException {
        Path text = Files.writeString(directory.resolve("notes.txt"), "not an image");
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> Drive.open(text)).hasMessageContaining("not a dreamdisk image");
        }
    }

    /** A copy of the open file is what the death of the process would leave. */
    @Test
    void eachChangeIsInTheFileAtOnceAndOnlySomeAreSynced() throws IOException {
        Path image = directory.resolve("d.img");
        byte[] page = Drives.data(new SplittableRandom(1), 4096, 1);
        try (Drive drive = Drive.create(image, SMALL)) {
            drive.writePage(0, page, Hint.NONE);
            assertLeft(image, page, 0);
            drive.trim(0, 4096);
            assertLeft(image, new byte[4096], 0);
            drive.flush();
            assertLeft(image, new byte[4096], 1);
            drive.writePage(0, page, Hint.IMPORTANT);
            assertLeft(image, page, 2);
        }
    }

    private void assertLeft(Path image, byte[] firstPage, int flushes) throws IOException {
        Path copy = Files.copy(image, directory.resolve("copy.img"), StandardCopyOption.REPLACE_EXISTING);
        try (Hfsl left = Images.open(copy, RunOptions.stopped(false))) {
            assertThat(Drives.read(left, 0, 4096)).isEqualTo(firstPage);
            assertThat(Drives.count(left, Counter.HOST_FLUSHES)).isEqualTo(flushes);
        }
    }
}
