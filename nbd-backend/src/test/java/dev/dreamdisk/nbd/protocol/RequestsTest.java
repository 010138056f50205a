package dev.dreamdisk.nbd.protocol;

import static dev.dreamdisk.nbd.harness.NbdClient.DISC;
import static dev.dreamdisk.nbd.harness.NbdClient.EPERM;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_FUA;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_GO;
import static dev.dreamdisk.nbd.harness.NbdClient.TRIM;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE_ZEROES;
import static dev.dreamdisk.nbd.harness.NbdClient.infoQuery;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.NbdClient.Reply;
import dev.dreamdisk.nbd.harness.Noise;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests and their simple replies, against the NBD specification. */
@Timeout(120)
class RequestsTest {
    @TempDir
    Path directory;

    private final MemoryExport export = new MemoryExport();
    private LocalServer server;
    private NbdClient client;

    @BeforeEach
    void start() throws IOException {
        server = new LocalServer(directory.resolve("s"), export);
        client = NbdClient.connect(server.socket);
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        server.close();
    }

    @ParameterizedTest
    @CsvSource({
        "cache to the last byte, 5,  0, 8589934591, 1,        0",
        "read past the end,      0,  0, 8589934591, 2,        22",
        "write past the end,     1,  0, 8589934591, 2,        28",
        "zeroes past the end,    6,  0, 8589934592, 1,        28",
        "trim past the end,      4,  0, 8589934592, 1,        22",
        "offset with the top bit,0,  0, -512,       512,      22",
        "unknown command,        99, 0, 0,          0,        22",
        "unknown flag,           1,  64, 0,         4096,     22",
        "NO_HOLE on a trim,      4,  2, 0,          4096,     22",
        "DF without structure,   0,  4, 0,          512,      22",
        "status without context, 7,  0, 0,          512,      22",
        "flush with a length,    3,  0, 0,          512,      22",
        "oversized read,         0,  0, 0,          33554433, 22",
        "oversized write,        1,  0, 0,          33554433, 22",
        "fast zero without hole, 6,  18, 0,         4096,     0",
        "FUA write,              1,  1, 1,          3,        0",
        "empty write,            1,  0, 0,          0,        0",
    })
    void eachRequestGetsItsErrnoAndTheConnectionLivesOn(
            String what, int type, int flags, long offset, long length, int errno) throws IOException {
        assertThat(client.call(type, flags, offset, length)).as(what).isEqualTo(errno);
        Noise.assertRoundTrip(client, 12_345, 100);
    }

    @Test
    void offsetsAndLengthsAreUnsignedAndPayloadsReach32MiB() throws IOException {
        Noise.assertRoundTrip(client, (1L << 32) - 777, 32 << 20);
        long end = (1L << 20) + 0xFFFF_FFFFL;
        assertThat(client.write(end - 1, new byte[] {8, 9})).isZero();
        assertThat(client.call(TRIM, 0, 1 << 20, 0xFFFF_FFFFL)).isZero();
        assertThat(client.read(end - 1, 2)).containsExactly(0, 9);
    }

    @Test
    void aChangeIsCommittedBeforeItsReplyAndFuaAndFlushAreFlushed() throws IOException {
        client.read(0, 512);
        assertThat(export.persisted).isEmpty();
        for (int type : new int[] {WRITE, TRIM, WRITE_ZEROES}) {
            assertThat(client.call(type, 0, 0, 512)).isZero();
            assertThat(export.persisted).containsExactly("commit");
            assertThat(client.call(type, FLAG_FUA, 0, 512)).isZero();
            assertThat(export.persisted).containsExactly("commit", "flush");
            export.persisted.clear();
        }
        assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
        assertThat(export.persisted).containsExactly("flush");
    }

    @Test
    void requestsBeforeADisconnectAreAnsweredAndItIsNot() throws IOException {
        client.request(WRITE, 0, -2, 0, 3, new byte[3]);
        client.request(DISC, 0, 1, 0, 0, new byte[0]);
        assertThat(client.reply()).isEqualTo(new Reply(0, -2));
        assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
    }

    @Test
    void aWrongMagicNumberEndsTheConnection() throws IOException {
        client.send(new byte[28]);
        assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
    }

    @Test
    void aReadOnlyExportSaysSoAndRefusesChangesWithEperm() throws IOException {
        MemoryExport readOnly = new MemoryExport() {
            @Override
            public boolean isReadOnly() {
                return true;
            }
        };
        try (LocalServer other = new LocalServer(directory.resolve("r"), readOnly);
                NbdClient reader = new NbdClient(other.socket)) {
            // HAS_FLAGS, READ_ONLY, FLUSH, FUA, MULTI_CONN and CACHE: bits 0 to 3, 8 and 10.
            assertThat(reader.ask(OPT_GO, infoQuery("")).get(0).data().getShort(10))
                    .isEqualTo((short) 0x050f);
            for (int type : new int[] {WRITE, TRIM, WRITE_ZEROES}) {
                assertThat(reader.call(type, 0, 0, 4096)).isEqualTo(EPERM);
            }
            assertThat(reader.call(FLUSH, 0, 0, 0)).isZero();
        }
    }
}
