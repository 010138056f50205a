package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A drive on a file of the host, as a server opens it. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class HeavyUseTest {
    private static final int MIB = 1 << 20;

    @ParameterizedTest
    @ValueSource(strings = {"profile=mlc", "profile=endurance", "profile=sata", "ecc=bch"})
    void readingAMebibyteMakesNoReadCallInOrderOrScattered(String settings, @TempDir Path directory)
            throws IOException {
        Path path = directory.resolve("d.img");
        Images.create(path, Drives.settings("size=16M " + settings));
        SplittableRandom random = new SplittableRandom(1);
        byte[] data = Drives.data(random, MIB, 0.5);
        try (Hfsl drive = Images.open(path, RunOptions.timeless())) {
            Drives.write(drive, 0, data);
            drive.commit();
            assertReadsWithoutCalls(drive, data);
            for (int write = 0; write < 256; write++) {
                int offset = 4096 * random.nextInt(254);
                byte[] changed = Drives.data(random, 4096 << write % 2, 0.5);
                System.arraycopy(changed, 0, data, offset, changed.length);
                Drives.write(drive, offset, changed);
            }
            drive.commit();
            assertReadsWithoutCalls(drive, data);
        }
    }

    /** The first read may load classes, and so may the first count. Counting takes a few calls itself. */
    private static void assertReadsWithoutCalls(Hfsl drive, byte[] expected) throws IOException {
        Drives.read(drive, 0, MIB);
        readCalls();
        long before = readCalls();
        byte[] found = Drives.read(drive, 0, MIB);
        assertThat(readCalls() - before).isLessThan(8);
        assertThat(found).isEqualTo(expected);
    }

    private static long readCalls() throws IOException {
        return Long.parseLong(
                Files.readAllLines(Path.of("/proc/thread-self/io")).get(2).substring("syscr: ".length()));
    }
}
