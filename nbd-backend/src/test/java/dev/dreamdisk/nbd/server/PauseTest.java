package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.Noise;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server in a process of its own is stopped for longer than each of its limits, and drops nobody for that. */
@Tag("long")
@Timeout(300)
class PauseTest {
    private static final Duration LIMIT = Duration.ofSeconds(4);
    private static final int SLAB = 32 << 20;

    @TempDir
    Path directory;

    private Path socket;
    private Process process;

    /** The server. It stops in order at the end of its input. */
    public static void main(String[] args) throws IOException {
        ServerOptions.Limits limits = new ServerOptions.Limits(8, LIMIT, LIMIT, LIMIT);
        try (LocalServer server = new LocalServer(Path.of(args[0]), new MemoryExport(), limits)) {
            System.out.println(server.socket);
            System.in.readAllBytes();
        }
    }

    @BeforeEach
    void start() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), PauseTest.class.getName(), directory + "/s")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        socket = Path.of(process.inputReader().readLine());
    }

    @AfterEach
    void stop() {
        process.destroyForcibly().onExit().join();
    }

    @Test
    void aHandshakeOutlivesAPause() throws Exception {
        try (NbdClient client = new NbdClient(socket)) {
            pause();
            Noise.assertRoundTrip(client.go(), 0, 512);
        }
    }

    @Test
    void largeRequestsThatOthersWaitBehindOutliveAPause() throws Exception {
        List<NbdClient> clients = new ArrayList<>();
        for (int i = 0; i <= SharedMemory.MAX_SLABS; i++) {
            clients.add(NbdClient.connect(socket));
        }
        // The server has taken a slab for each write by the time that so much of it is sent.
        List<NbdClient> holders = clients.subList(1, clients.size());
        for (NbdClient holder : holders) {
            holder.request(WRITE, 0, 1, 0, SLAB, new byte[SLAB - 1]);
        }
        NbdClient waiter = clients.get(0);
        waiter.request(WRITE, 0, 1, 0, SLAB, new byte[0]);
        pause();
        for (NbdClient holder : holders) {
            holder.send(new byte[1]);
        }
        waiter.send(new byte[SLAB]);
        for (NbdClient client : clients) {
            assertThat(client.reply().errno()).isZero();
            client.close();
        }
    }

    @Test
    void theLastRepliesOfAStoppingServerOutliveAPause() throws Exception {
        try (NbdClient client = NbdClient.connect(socket);
                NbdClient idle = NbdClient.connect(socket)) {
            assertThat(client.call(READ, 0, 0, SLAB)).isZero();
            process.getOutputStream().close();
            assertThatThrownBy(() -> idle.receive(1)).isInstanceOf(EOFException.class);
            pause();
            assertThat(client.receive(SLAB).remaining()).isEqualTo(SLAB);
            assertThat(process.waitFor()).isZero();
        }
    }

    /** The short sleeps let the server settle into its wait, and then act on what its clock says. */
    private void pause() throws IOException, InterruptedException {
        String script = "sleep 0.2; kill -s STOP $0; sleep $1; kill -s CONT $0; sleep 0.2";
        Process shell =
                new ProcessBuilder("sh", "-ec", script, "" + process.pid(), "" + (LIMIT.toSeconds() + 1)).start();
        assertThat(shell.waitFor()).isZero();
    }
}
