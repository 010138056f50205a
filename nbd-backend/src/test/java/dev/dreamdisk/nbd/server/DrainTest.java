package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.LocalServer.NEVER;
import static dev.dreamdisk.nbd.harness.NbdClient.DISC;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.NbdClient.Reply;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.nbd.transport.Transport;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a connection's last replies leave. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DrainTest {
    private static final ServerOptions.Limits HASTY = new ServerOptions.Limits(1, NEVER, NEVER, Duration.ofMillis(1));

    @TempDir
    Path directory;

    /** TLS takes a reply before the socket has room for it. The room may come between any two of the server's steps. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
    void aConnectionEndsWhicheverFlushEmptiesItsTransport(int refusedFlushes) throws Exception {
        ServerOptions options = new ServerOptions(null, () -> {}, Throwable::printStackTrace);
        Export export = new MemoryExport();
        ReplySchedule schedule = new ReplySchedule();
        RequestRing ring =
                new RequestRing(new Dispatcher(export, schedule, options.onCrash(), () -> {}), schedule, options);
        ring.start();
        try (UnixListener listener = UnixListener.bind(directory.resolve("s"));
                NbdClient client = new NbdClient(UnixListener.connect(directory.resolve("s")));
                ClientSocket socket = new ClientSocket(listener.channel().accept())) {
            socket.protect(channel -> new HoldingTransport(channel, refusedFlushes));
            client.request(WRITE, 0, 9, 0, 1, new byte[1]);
            client.request(DISC, 0, 0, 0, 0, new byte[0]);
            ServerContext context = new ServerContext(export, options, ring, new SharedMemory());
            Thread thread = options.newThread(
                    "test", () -> new Connection(socket, false, new CompletableFuture<>()).serve(context));
            thread.start();
            assertThat(client.reply()).isEqualTo(new Reply(0, 9));
            thread.join();
        } finally {
            ring.close();
        }
    }

    @Test
    void stoppingDoesNotWaitForEverForAClientThatTakesNoReplies() throws IOException {
        try (LocalServer server = new LocalServer(directory.resolve("s"), new MemoryExport(), HASTY);
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.call(READ, 0, 0, 16 << 20)).isZero();
            server.server.close();
            assertThatThrownBy(() -> client.receive(16 << 20)).isInstanceOf(EOFException.class);
        }
    }

    @Test
    void theTimeThatTheExportTakesIsNotChargedToAClientOfAStoppingServer() throws Exception {
        CountDownLatch flushing = new CountDownLatch(1);
        MemoryExport slow = new MemoryExport() {
            @Override
            public void flush() {
                flushing.countDown();
                new CompletableFuture<>()
                        .completeOnTimeout(0, 500, TimeUnit.MILLISECONDS)
                        .join();
            }
        };
        try (LocalServer server = new LocalServer(directory.resolve("s"), slow, HASTY);
                NbdClient client = NbdClient.connect(server.socket)) {
            // The read is one that the connection's own thread has to send.
            ByteBuffer batch = ByteBuffer.allocate(56).put(NbdClient.encode(FLUSH, 0, 1, 0, 0, new byte[0]));
            client.send(batch.put(NbdClient.encode(READ, 0, 2, 0, 65_536, new byte[0])));
            flushing.await();
            server.server.close();
            assertThat(client.reply()).isEqualTo(new Reply(0, 1));
            assertThat(client.reply()).isEqualTo(new Reply(0, 2));
        }
    }

    /** Keeps what it is given, as TLS does, until it has been flushed so many times. */
    private static final class HoldingTransport implements Transport {
        private final SocketChannel channel;
        private final ByteBuffer held = ByteBuffer.allocate(1024);
        private int refusalsLeft;

        HoldingTransport(SocketChannel channel, int refusals) {
            this.channel = channel;
            this.refusalsLeft = refusals;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            return channel.read(into);
        }

        @Override
        public void write(ByteBuffer[] buffers, int first, int count) {
            Arrays.stream(buffers, first, first + count).forEach(held::put);
        }

        @Override
        public boolean flush() throws IOException {
            if (held.position() > 0 && refusalsLeft-- <= 0) {
                channel.write(held.flip());
                held.compact();
            }
            return held.position() == 0;
        }

        @Override
        public boolean isStateless() {
            return false;
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
