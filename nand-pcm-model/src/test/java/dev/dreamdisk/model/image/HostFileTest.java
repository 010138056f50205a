package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.model.image.ImageException.Problem;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HostFileTest {
    /** On tmpfs where the host has one, as only there does heavy use map the file. */
    static final class InMemory implements TempDirFactory {
        @Override
        public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context) throws IOException {
            Path shm = Path.of("/dev/shm");
            return Files.isWritable(shm)
                    ? Files.createTempDirectory(shm, "dreamdisk")
                    : Files.createTempDirectory("dreamdisk");
        }
    }

    @TempDir(factory = InMemory.class)
    private Path directory;

    private Path path;

    @BeforeEach
    void nameTheFile() {
        path = directory.resolve("disk.img");
    }

    @ParameterizedTest
    @EnumSource
    void transfersTheRestOfABufferAtTheOffsetGiven(HostFile.Owner owner) throws IOException {
        try (HostFile file = HostFile.create(path, owner)) {
            assertThat(file.name()).isEqualTo(path.toString());
            assertThat(file.size()).isZero();
            file.write(3, ByteBuffer.wrap(new byte[] {1, 2, 3, 4, 5}, 2, 3));
            assertThat(file.size()).isEqualTo(6);

            byte[] target = {9, 9, 9, 9, 9};
            file.read(2, ByteBuffer.wrap(target, 1, 3));
            assertThat(target).containsExactly(9, 0, 3, 4, 9);

            ByteBuffer direct = ByteBuffer.allocateDirect(3).position(1);
            file.read(4, direct);
            file.write(0, direct.position(2));
            file.sync();
        }
        assertThat(path).hasBinaryContent(new byte[] {5, 0, 0, 3, 4, 5});
    }

    @Test
    void createNeverReplacesAFile() throws IOException {
        Files.writeString(path, "precious");
        assertThatIOException()
                .isThrownBy(() -> HostFile.create(path, HostFile.Owner.COMMAND))
                .withMessageContaining("already exists");
        assertThat(path).hasContent("precious");
    }

    @Test
    void aDirectoryIsNotAnImage() {
        Raw.assertRefused(() -> HostFile.open(directory, false), Problem.NOT_AN_IMAGE, "is not a regular file");
    }

    @Test
    void aFileIsInUseUnderAnyNameUntilItIsClosed() throws IOException {
        HostFile first = HostFile.create(path, HostFile.Owner.COMMAND);
        Path alias = Files.createLink(directory.resolve("alias.img"), path);
        try (first) {
            Raw.assertRefused(() -> HostFile.open(alias, false), Problem.IN_USE, "alias.img is in use");
        }
        try (HostFile second = HostFile.open(alias, true)) {
            // Closing the first again must not give away the second's claim.
            first.close();
            Raw.assertRefused(() -> HostFile.open(path, true), Problem.IN_USE, "disk.img is in use");
            assertThat(second.size()).isZero();
        }
    }

    /** Holds an image for writing until its input ends. */
    static final class Holder {
        public static void main(String[] arguments) throws IOException {
            HostFile file = HostFile.open(Path.of(arguments[0]), true);
            try (file) {
                System.out.println("held");
                System.in.readAllBytes();
            }
        }
    }

    @Test
    void aFileIsInUseUntilAnotherProcessLetsGoOfIt() throws IOException {
        Files.write(path, new byte[1]);
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process holder = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Holder.class.getName(), path.toString())
                .start();
        try {
            assertThat(holder.inputReader().readLine()).isEqualTo("held");
            Raw.assertRefused(() -> HostFile.open(path, false), Problem.IN_USE, "disk.img is in use");
            Raw.assertRefused(
                    () -> HostFile.open(path, false, HostFile.Owner.APPLICATION), Problem.IN_USE, "disk.img is in use");
        } finally {
            holder.destroyForcibly().onExit().join();
        }
        try (HostFile file = HostFile.open(path, true)) {
            assertThat(file.size()).isOne();
        }
    }

    @Test
    void aReaderCannotWrite() throws IOException {
        Files.write(path, new byte[] {1});
        try (HostFile file = HostFile.open(path, false)) {
            assertThatThrownBy(() -> file.write(0, ByteBuffer.allocate(1)))
                    .isInstanceOf(NonWritableChannelException.class);
            assertThat(Raw.bytes(file, 0, 1)).containsExactly(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aReadPastTheEndIsDamage(HostFile.Owner owner) throws IOException {
        Files.write(path, new byte[10]);
        try (HostFile file = HostFile.open(path, false, owner)) {
            Raw.assertDamaged(() -> Raw.bytes(file, 6, 5), "cut short at 10 bytes");
        }
    }

    @ParameterizedTest
    @EnumSource
    void failuresOfTheHostAreReportedAndNotTakenForAFullDisk(HostFile.Owner owner) throws IOException {
        HostFile file = HostFile.create(path, owner);
        file.close();
        assertThatIOException()
                .isThrownBy(() -> file.write(0, ByteBuffer.allocate(1)))
                .isNotInstanceOf(HostFullException.class)
                .withMessageStartingWith("cannot write " + path);
        assertThatThrownBy(file::sync).isInstanceOf(ClosedChannelException.class);
    }

    @Test
    void underHeavyUseAFileThatIsCutShortStillGivesAnError() throws IOException {
        try (HostFile file = HostFile.create(path, HostFile.Owner.COMMAND)) {
            file.write(0, ByteBuffer.wrap(Raw.random(1, 40_000)));
            file.expectHeavyUse();
            assertThat(Raw.bytes(file, 0, 40_000)).isEqualTo(Raw.bytes(file, 0, 40_000));
            try (FileChannel other = FileChannel.open(path, StandardOpenOption.WRITE)) {
                other.truncate(8192);
            }
            assertThat(file.readFromMemory(16_384, new long[8], 0, 8)).isFalse();
            Raw.assertDamaged(() -> Raw.bytes(file, 16_384, 64), "cut short at 8192 bytes");
        }
    }

    @Test
    void underHeavyUseReadsStillSeeEveryWrite() throws IOException {
        byte[] expected = Raw.random(1, 20_000);
        Files.write(path, expected);
        try (HostFile file = HostFile.open(path, true)) {
            file.expectHeavyUse();
            for (int offset = 0; offset < 15_000; offset += 3000) {
                byte[] bytes = Raw.random(offset, 5000);
                file.write(offset, ByteBuffer.wrap(bytes));
                System.arraycopy(bytes, 0, expected, offset, bytes.length);
                assertThat(Raw.bytes(file, 0, expected.length)).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    @EnabledOnOs(OS.LINUX)
    void aHoleReadsAsZerosAndTakesNoSpace(HostFile.Owner owner) throws IOException {
        byte[] expected = Raw.random(1, 64 << 10);
        try (HostFile file = HostFile.create(path, owner)) {
            file.expectHeavyUse();
            file.write(0, ByteBuffer.wrap(expected));
            assertThat(HostFile.canPunch()).isTrue();
            assertThat(file.punch(4 << 10, 60 << 10)).isTrue();
            Arrays.fill(expected, 4 << 10, 64 << 10, (byte) 0);
            assertThat(Raw.bytes(file, 0, expected.length)).isEqualTo(expected);
        }
        try (BufferedReader du =
                new ProcessBuilder("du", "-k", path.toString()).start().inputReader()) {
            assertThat(du.readLine()).startsWith("4\t");
        }
    }

    @Test
    void aRenamedImageIsPunchedAndNotTheFileThatTookItsName() throws IOException {
        byte[] other = Raw.random(1, 8192);
        try (HostFile file = HostFile.create(path, HostFile.Owner.COMMAND)) {
            file.write(0, ByteBuffer.wrap(other));
            Files.move(path, directory.resolve("moved.img"));
            Files.write(path, other);
            assertThat(file.punch(0, 8192)).isTrue();
        }
        assertThat(directory.resolve("moved.img")).hasBinaryContent(new byte[8192]);
        assertThat(path).hasBinaryContent(other);
    }
}
