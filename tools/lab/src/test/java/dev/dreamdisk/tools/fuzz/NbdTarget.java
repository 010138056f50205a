package dev.dreamdisk.tools.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.protocol.Handshake;
import dev.dreamdisk.nbd.protocol.HandshakeChannel;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** The input is all that a client sends. The server may hang up, but must not crash or hang. */
public final class NbdTarget {
    private static LocalServer server;

    private NbdTarget() {}

    static byte[] seed() {
        ByteBuffer seed = ByteBuffer.allocate(300).putInt(3);
        seed.putLong(NbdClient.OPTION_MAGIC).putInt(8).putInt(0);
        seed.putLong(NbdClient.OPTION_MAGIC)
                .putInt(10)
                .putInt(27)
                .putInt(0)
                .putInt(1)
                .putInt(15)
                .put("base:allocation".getBytes(US_ASCII));
        seed.putLong(NbdClient.OPTION_MAGIC).putInt(7).putInt(6).put(new byte[6]);
        for (int type : new int[] {NbdClient.BLOCK_STATUS, NbdClient.READ, NbdClient.TRIM, NbdClient.WRITE}) {
            seed.putInt(0x25609513).putInt(type).putLong(type).putLong(4090).putInt(9);
        }
        return Arrays.copyOf(seed.array(), seed.position() + 9);
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (server == null) {
            Path directory = Files.createTempDirectory("dreamdisk-fuzz");
            directory.toFile().deleteOnExit();
            Hfsl drive = Images.inMemory(Settings.of(Map.of("size", "16M")), RunOptions.timeless());
            server = new LocalServer(directory.resolve("s"), new DriveExport(drive));
            server.socket.toFile().deleteOnExit();
        }
        negotiate(input);
        try (SocketChannel client = UnixListener.connect(server.socket)) {
            client.write(ByteBuffer.wrap(input));
            client.shutdownOutput();
            Channels.newInputStream(client).transferTo(OutputStream.nullOutputStream());
        } catch (java.net.SocketException reset) {
            // The server hung up on input that it had not read.
        }
        assertThat(server.crashes).isEmpty();
    }

    /** The server only drops a client whose handshake meets a bug, so that part also runs where a bug shows. */
    private static void negotiate(byte[] input) {
        ByteBuffer sent = ByteBuffer.wrap(input);
        HandshakeChannel wire = new HandshakeChannel() {
            @Override
            public ByteBuffer read(int bytes) throws EOFException {
                if (bytes > sent.remaining()) {
                    throw new EOFException();
                }
                ByteBuffer data = sent.slice(sent.position(), bytes);
                sent.position(sent.position() + bytes);
                return data;
            }

            @Override
            public void write(ByteBuffer bytes) {}

            @Override
            public boolean awaitsTls() {
                return false;
            }

            @Override
            public void startTls() {
                throw new AssertionError("TLS was not on offer");
            }
        };
        try {
            Handshake.negotiate(wire, new MemoryExport());
        } catch (IOException refused) {
            // Most inputs are no handshake.
        }
    }
}
