package dev.dreamdisk.tools.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFileTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(ints = {0, 100_000})
    void aFullDiskLeavesNoFile(int room) {
        Path file = directory.resolve("report.html");
        assertThatIOException()
                .isThrownBy(() -> OutputFile.write(file, out -> {
                    out.write("x".repeat(room));
                    throw new IOException("No space left on device");
                }))
                .withMessageStartingWith("cannot write " + file + " (No space left on device); ");
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"old.csv", "link"})
    void aFileIsReplacedWholeOrNotAtAll(String name) throws IOException {
        Path old = Files.writeString(directory.resolve("old.csv"), "old");
        Files.setPosixFilePermissions(old, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), old);
        assertThatIOException()
                .isThrownBy(() -> OutputFile.write(directory.resolve(name), out -> {
                    out.write("x".repeat(100_000));
                    throw new IOException("No space left on device");
                }));
        assertThat(old).hasContent("old");

        OutputFile.write(directory.resolve(name), out -> out.write("new"));
        assertThat(old).hasContent("new");
        assertThat(link).isSymbolicLink();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(old)))
                .isEqualTo("rw-r-----");
        assertThat(directory.toFile().list()).hasSize(2);
    }

    @Test
    void aLinkToADeviceStays() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("/dev/full"));
        assertThatIOException().isThrownBy(() -> OutputFile.write(link, out -> out.write("x")));
        assertThat(link).isSymbolicLink();
    }
}
