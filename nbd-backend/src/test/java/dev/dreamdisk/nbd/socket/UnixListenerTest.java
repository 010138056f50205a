package dev.dreamdisk.nbd.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnixListenerTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(ints = {1, 60, 200})
    void isOwnerOnlyAtAnyPathLengthAndLeavesNothing(int nameLength) throws IOException {
        Path home = Files.createDirectory(directory.resolve("d".repeat(nameLength)));
        Path path = home.resolve("s".repeat(nameLength));
        try (UnixListener listener = UnixListener.bind(path);
                SocketChannel client = UnixListener.connect(path);
                SocketChannel accepted = listener.channel().accept()) {
            assertThat(client.isConnected() && accepted.isConnected()).isTrue();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .isEqualTo("rw-------");
        }
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void replacesAStaleSocketButNotALiveOne() throws IOException {
        Path path = directory.resolve("s");
        UnixListener first = UnixListener.bind(path);
        assertThatIOException().isThrownBy(() -> UnixListener.bind(path)).withMessageContaining("is in use");

        first.channel().close();
        assertThat(path).exists();
        UnixListener.bind(path).close();
        assertThat(path).doesNotExist();
    }

    @Test
    void leavesItsSuccessorsSocketAlone() throws IOException {
        Path path = directory.resolve("s");
        UnixListener first = UnixListener.bind(path);
        Files.delete(path);
        UnixListener second = UnixListener.bind(path);
        first.close();
        assertThat(path).exists();
        second.close();
    }

    @Test
    void refusesAFileAndAMissingDirectory() throws IOException {
        Path file = Files.writeString(directory.resolve("notes"), "keep me");
        assertThatIOException().isThrownBy(() -> UnixListener.bind(file)).withMessageContaining("not a socket");
        assertThat(file).hasContent("keep me");
        assertThatIOException()
                .isThrownBy(() -> UnixListener.bind(directory.resolve("missing/s")))
                .withMessageContaining("does not exist");
    }
}
