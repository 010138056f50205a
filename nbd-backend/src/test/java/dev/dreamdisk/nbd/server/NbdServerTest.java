package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.LocalServer.NEVER;
import static dev.dreamdisk.nbd.harness.NbdClient.DISC;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_LIST;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.export.PendingCompletion;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.NbdClient.Reply;
import dev.dreamdisk.nbd.harness.Noise;
import dev.dreamdisk.nbd.socket.UnixListener;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Many requests and many clients at once, some of which misbehave. */
@Timeout(120)
class NbdServerTest {
    private static final Duration SOON = Duration.ofMillis(200);

    @TempDir
    Path directory;

    /** Large reads are finished on the connection's thread, and small requests are read by the ring's. */
    @Test
    void largeReadsAndSmallWritesMixInOneStream() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = Arrays.copyOf(Noise.of(3 << 20), 4 << 20);
        try (LocalServer server = new LocalServer(directory.resolve("s"), new MemoryExport());
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.write(0, Arrays.copyOf(model, 3 << 20))).isZero();
            for (int round = 0; round < 20; round++) {
                for (int cookie = 0; cookie < 8; cookie++) {
                    byte[] noise = Noise.of(1 + random.nextInt(20_000));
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
    void requestsPastTheDepthOfAConnectionWaitTheirTurn() throws IOException {
        ByteBuffer requests = ByteBuffer.allocate(500 * 29);
        for (int cookie = 0; cookie < 500; cookie++) {
            requests.put(NbdClient.encode(WRITE, 0, cookie, cookie, 1, new byte[] {1}));
        }
        try (LocalServer server = new LocalServer(directory.resolve("s"), new MemoryExport());
                NbdClient client = NbdClient.connect(server.socket)) {
            client.send(requests);
            for (int cookie = 0; cookie < 500; cookie++) {
                assertThat(client.reply()).isEqualTo(new Reply(0, cookie));
            }
            assertThat(client.read(0, 500)).containsOnly(1);
        }
    }

    /** Long because the limit on stalls has to be one that the good client stays under on a busy machine. */
    @Test
    @Tag("long")
    void clientsThatStopReadingOrVanishHarmNobodyElse() throws IOException {
        try (LocalServer server = serve(new ServerOptions.Limits(6, NEVER, Duration.ofSeconds(2), SOON));
                NbdClient deaf = NbdClient.connect(server.socket);
                NbdClient deafToo = NbdClient.connect(server.socket);
                NbdClient stalled = NbdClient.connect(server.socket);
                NbdClient good = NbdClient.connect(server.socket)) {
            for (int i = 0; i < 20; i++) {
                deaf.request(READ, 0, i, 0, 32 << 20, new byte[0]);
                deafToo.request(READ, 0, i, 0, 32 << 20, new byte[0]);
            }
            stalled.request(WRITE, 0, 1, 0, 32 << 20, new byte[1000]);
            try (NbdClient vanishing = NbdClient.connect(server.socket)) {
                vanishing.request(WRITE, 0, 1, 1 << 30, 65_536, Noise.of(30_000));
            }
            Noise.assertRoundTrip(good, 0, 32 << 20);
            assertThat(good.read(1 << 30, 65_536)).containsOnly(0);
        }
    }

    @Test
    void aConnectionPastTheLimitIsRefusedUntilAnotherEnds() throws IOException {
        try (LocalServer server = serve(new ServerOptions.Limits(2, NEVER, NEVER, SOON));
                NbdClient staying = NbdClient.connect(server.socket);
                NbdClient leaving = NbdClient.connect(server.socket)) {
            assertThatThrownBy(() -> new NbdClient(server.socket)).isInstanceOf(IOException.class);
            leaving.request(DISC, 0, 0, 0, 0, new byte[0]);
            assertThatThrownBy(() -> leaving.receive(1)).isInstanceOf(EOFException.class);
            try (NbdClient next = NbdClient.connect(server.socket)) {
                assertThat(next.write(0, new byte[] {7})).isZero();
                assertThat(staying.read(0, 1)).containsExactly(7);
            }
        }
    }

    @Test
    void aHandshakeEndsAtItsLimitWhetherTheClientIsSilentOrNeverStopsAsking() throws IOException {
        try (LocalServer server = serve(new ServerOptions.Limits(2, SOON, NEVER, SOON));
                NbdClient silent = new NbdClient(UnixListener.connect(server.socket))) {
            assertThatThrownBy(() -> silent.receive(19)).isInstanceOf(EOFException.class);
            assertThatThrownBy(() -> {
                        try (NbdClient asking = new NbdClient(server.socket)) {
                            while (true) {
                                asking.option(OPT_LIST, new byte[0]);
                            }
                        }
                    })
                    .isInstanceOf(IOException.class);
        }
    }

    /** The first write's time becomes known when the third comes, long before it would be asked for again. It holds up no other. */
    @Test
    void aReplyWhoseTimeIsUndecidedLeavesOnceALaterRequestDecidesIt() throws Exception {
        MemoryExport batching = new MemoryExport() {
            private int requests;

            @Override
            public PendingCompletion pendingCompletion() {
                long far = System.nanoTime() + NEVER.toNanos();
                boolean first = ++requests == 1;
                return requests > 2
                        ? null
                        : new PendingCompletion() {
                            @Override
                            public boolean isKnown() {
                                return !first || requests > 2;
                            }

                            @Override
                            public long nanos() {
                                return isKnown() ? System.nanoTime() : far;
                            }
                        };
            }
        };
        try (LocalServer server = new LocalServer(
                        directory.resolve("s"), batching, new ServerOptions.Limits(1, NEVER, NEVER, NEVER));
                NbdClient client = NbdClient.connect(server.socket)) {
            client.request(WRITE, 0, 1, 0, 1, new byte[1]);
            client.request(WRITE, 0, 2, 1, 1, new byte[1]);
            assertThat(client.reply().cookie()).isEqualTo(2);
            client.request(WRITE, 0, 3, 2, 1, new byte[1]);
            assertThat(List.of(client.reply().cookie(), client.reply().cookie()))
                    .containsExactlyInAnyOrder(1L, 3L);
        }
    }

    @Test
    void stoppingAnswersADelayedRequestAtOnce() throws Exception {
        CountDownLatch running = new CountDownLatch(1);
        MemoryExport slow = new MemoryExport() {
            @Override
            public long completionNanos() {
                running.countDown();
                return System.nanoTime() + NEVER.toNanos();
            }
        };
        try (LocalServer server = new LocalServer(
                        directory.resolve("s"), slow, new ServerOptions.Limits(1, NEVER, NEVER, NEVER));
                NbdClient client = NbdClient.connect(server.socket)) {
            client.request(WRITE, 0, 9, 0, 1, new byte[1]);
            running.await();
            server.server.close();
            assertThat(client.reply()).isEqualTo(new Reply(0, 9));
            assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
        }
    }

    private LocalServer serve(ServerOptions.Limits limits) throws IOException {
        return new LocalServer(directory.resolve("s"), new MemoryExport(), limits);
    }
}
