package dev.dreamdisk.tools.serve;

import static dev.dreamdisk.tools.harness.NbdClient.FLUSH;
import static dev.dreamdisk.tools.harness.NbdClient.READ;
import static dev.dreamdisk.tools.harness.NbdClient.TRIM;
import static dev.dreamdisk.tools.harness.NbdClient.WRITE;
import static dev.dreamdisk.tools.harness.NbdClient.WRITE_ZEROES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.engine.Hfsl;
import dev.dreamdisk.hfsl.engine.Images;
import dev.dreamdisk.hfsl.engine.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.control.LocalControl;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.LocalServer;
import dev.dreamdisk.tools.harness.NbdClient;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server against the NBD specification, with a client that sends what real ones would not. */
@Timeout(120)
class ProtocolTest {
    private static final long SIZE = 8L << 30;
    private static final int ERROR = 1 << 31;
    private static final ServerOptions.Limits LIMITS =
            new ServerOptions.Limits(6, Duration.ofSeconds(3), Duration.ofSeconds(2), Duration.ofMillis(200));

    @TempDir
    Path directory;

    private LocalServer server;

    @BeforeEach
    void start() throws IOException {
        server = new LocalServer(directory.resolve("s"), LocalServer.drive("8G"), LIMITS);
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void optionsAreAnsweredAndBadOnesLeaveTheHandshakeUsable() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.option(3, new byte[0])).as("LIST").containsExactly(2, 1);
            assertThat(client.option(6, new byte[6])).as("INFO").containsExactly(3, 3, 1);
            assertThat(client.option(999, new byte[5])).as("unknown").containsExactly(ERROR | 1);
            assertThat(client.option(5, new byte[0])).as("STARTTLS").containsExactly(ERROR | 2);
            assertThat(client.option(7, new byte[3])).as("short GO").containsExactly(ERROR | 3);
            assertThat(client.option(7, new byte[] {0, 0, 0, 1, 'x', 0, 0}))
                    .as("another export")
                    .containsExactly(ERROR | 6);
            assertThat(client.option(7, new byte[70_000])).as("oversized").containsExactly(ERROR | 9);
            assertThat(client.option(2, new byte[0])).as("ABORT").containsExactly(1);
            assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
        }
    }

    @Test
    void exportNameStartsTransmission() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            client.send(ByteBuffer.allocate(16)
                    .putLong(NbdClient.OPTION_MAGIC)
                    .putInt(1)
                    .putInt(0));
            assertThat(client.receive(10).getLong()).isEqualTo(SIZE);
            assertThat(client.read(0, 3)).containsOnly(0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "read past the end,      0,  0, 8589934591, 2,        22",
        "write past the end,     1,  0, 8589934591, 2,        28",
        "zeroes past the end,    6,  0, 8589934592, 1,        28",
        "trim past the end,      4,  0, 8589934592, 1,        22",
        "offset with the top bit,0,  0, -512,       512,      22",
        "unknown command,        99, 0, 0,          0,        22",
        "unknown flag,           1,  64, 0,         4096,     22",
        "DF without structure,   0,  4, 0,          512,      22",
        "status without context, 7,  0, 0,          512,      22",
        "oversized read,         0,  0, 0,          33554433, 22",
        "oversized write,        1,  0, 0,          33554433, 22",
        "cache,                  5,  0, 0,          4096,     0",
        "fast zero without hole, 6,  18, 0,         4096,     0",
        "FUA write,              1,  1, 1,          3,        0",
        "empty write,            1,  0, 0,          0,        0",
    })
    void eachRequestGetsItsErrnoAndTheConnectionLivesOn(
            String what, int type, int flags, long offset, long length, int errno) throws IOException {
        try (NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.call(type, flags, offset, length)).as(what).isEqualTo(errno);
            assertRoundTrip(client, 12_345, 100);
        }
    }

    @Test
    void offsetsAndLengthsAreUnsignedAndPayloadsReach32MiB() throws IOException {
        try (NbdClient client = NbdClient.connect(server.socket)) {
            assertRoundTrip(client, (1L << 32) - 777, 32 << 20);
            assertThat(client.call(TRIM, 0, 1 << 20, 0xFFFF_FFFFL)).isZero();
            byte[] edge = client.read((1L << 32) + (1 << 20) - 2, 2);
            assertThat(edge[0]).isZero();
            assertThat(edge[1]).isNotZero();
            assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
        }
    }

    /** Large reads are decompressed on the connection's thread, and small requests are read by the ring's. */
    @Test
    void largeReadsAndSmallWritesMixInOneStream() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = Arrays.copyOf(Cli.text(3 << 20), 4 << 20);
        try (NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.write(0, Arrays.copyOf(model, 3 << 20))).isZero();
            for (int round = 0; round < 100; round++) {
                for (int cookie = 0; cookie < 8; cookie++) {
                    byte[] noise = new byte[1 + random.nextInt(20_000)];
                    random.nextBytes(noise);
                    int offset = (cookie << 19) + random.nextInt(400_000);
                    System.arraycopy(noise, 0, model, offset, noise.length);
                    client.request(WRITE, 0, cookie, offset, noise.length, noise);
                }
                for (int cookie = 0; cookie < 8; cookie++) {
                    assertThat(client.reply().errno()).isZero();
                }
                for (int cookie = 0; cookie < 4; cookie++) {
                    client.request(READ, 0, cookie, cookie << 20, 1 << 20, new byte[0]);
                }
                for (int reply = 0; reply < 4; reply++) {
                    int offset = (int) client.reply().cookie() << 20;
                    assertThat(client.receive(1 << 20).mismatch(ByteBuffer.wrap(model, offset, 1 << 20)))
                            .isEqualTo(-1);
                }
            }
        }
    }

    @Test
    void aReadOnlyExportRefusesChangesWithEperm() throws IOException {
        MemoryImage image = new MemoryImage();
        Images.format(image, Settings.of());
        try (LocalServer readOnly = new LocalServer(
                        directory.resolve("r"), Images.open(image, RunOptions.served(false, false, 1)), LIMITS);
                NbdClient client = NbdClient.connect(readOnly.socket)) {
            for (int type : new int[] {WRITE, TRIM, WRITE_ZEROES}) {
                assertThat(client.call(type, 0, 0, 4096)).isEqualTo(1);
            }
            assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
        }
    }

    @Test
    void clientsThatStopReadingOrVanishHarmNobodyElse() throws IOException {
        try (NbdClient deaf = NbdClient.connect(server.socket);
                NbdClient deafToo = NbdClient.connect(server.socket);
                NbdClient stalled = NbdClient.connect(server.socket);
                NbdClient good = NbdClient.connect(server.socket)) {
            for (int i = 0; i < 20; i++) {
                deaf.request(READ, 0, i, 0, 32 << 20, new byte[0]);
                deafToo.request(READ, 0, i, 0, 32 << 20, new byte[0]);
            }
            stalled.request(WRITE, 0, 1, 0, 32 << 20, new byte[1000]);
            try (NbdClient vanishing = NbdClient.connect(server.socket)) {
                vanishing.request(WRITE, 0, 1, 1 << 30, 65_536, Cli.text(30_000));
            }
            assertRoundTrip(good, 0, 32 << 20);
            assertThat(good.read(1 << 30, 65_536)).containsOnly(0);
        }
    }

    @Test
    void connectionsPastTheLimitAreRefusedAndStalledHandshakesEnd() throws IOException {
        List<NbdClient> idle = new ArrayList<>();
        for (int i = 0; i < LIMITS.connections(); i++) {
            idle.add(new NbdClient(server.socket));
        }
        assertThatThrownBy(() -> new NbdClient(server.socket)).isInstanceOf(IOException.class);
        for (NbdClient client : idle) {
            assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
            client.close();
        }
        try (NbdClient client = NbdClient.connect(server.socket)) {
            assertRoundTrip(client, 0, 512);
        }
    }

    @Test
    void anUncorrectablePageIsEioAndTheConnectionLivesOn() throws IOException {
        try (NbdClient client = NbdClient.connect(server.socket)) {
            assertRoundTrip(client, 0, 65_536);
            Control control = LocalControl.served(server.drive, server.server);
            control.set(Map.of("retire", "off"));
            control.age(50_000, 0);
            assertThat(client.call(READ, 0, 0, 4096)).isEqualTo(5);
            assertThat(client.read(65_536, 4096)).containsOnly(0);
            assertRoundTrip(client, 0, 4096);
        }
    }

    /** Only the lower bound is asserted, which no slow machine can break. */
    @Test
    void underRealTimingNoReplyComesBeforeItsModelledCompletion() throws IOException {
        Hfsl drive =
                Images.inMemory(Settings.of(Map.of("size", "16M", "channels", "2")), RunOptions.served(true, true, 1));
        try (LocalServer timed = new LocalServer(directory.resolve("t"), drive, LIMITS);
                NbdClient client = NbdClient.connect(timed.socket)) {
            long startNanos = System.nanoTime();
            assertThat(client.call(WRITE, 0, 0, 2 << 20)).isZero();
            assertThat(System.nanoTime() - startNanos).isGreaterThan(256 / 2 * 3_150_000L);
        }
    }

    private static void assertRoundTrip(NbdClient client, long offset, int length) throws IOException {
        byte[] data = Cli.text(length);
        assertThat(client.write(offset, data)).isZero();
        assertThat(Arrays.mismatch(client.read(offset, length), data)).isEqualTo(-1);
    }
}
