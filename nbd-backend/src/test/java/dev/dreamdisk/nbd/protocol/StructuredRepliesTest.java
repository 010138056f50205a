package dev.dreamdisk.nbd.protocol;

import static dev.dreamdisk.nbd.harness.NbdClient.BLOCK_STATUS;
import static dev.dreamdisk.nbd.harness.NbdClient.EINVAL;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_DF;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_NO_HOLE;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_REQ_ONE;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_SET_META_CONTEXT;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_STRUCTURED_REPLY;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE_ZEROES;
import static dev.dreamdisk.nbd.harness.NbdClient.contextQuery;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.NbdClient.Chunk;
import dev.dreamdisk.nbd.harness.Noise;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads and block status under structured replies, against the NBD specification. */
@Timeout(120)
class StructuredRepliesTest {
    private static final int DONE = 1;
    private static final int TYPE_NONE = 0;
    private static final int TYPE_OFFSET_DATA = 1;
    private static final int TYPE_BLOCK_STATUS = 5;
    private static final int TYPE_ERROR = 32_769;
    private static final int DATA = 0;
    private static final int HOLE_AND_ZERO = 3;
    private static final long COOKIE = 0x8877665544332211L;

    @TempDir
    Path directory;

    private LocalServer server;
    private NbdClient client;

    @BeforeEach
    void start() throws IOException {
        server = new LocalServer(directory.resolve("s"), new MemoryExport());
        client = NbdClient.connectStructured(server.socket);
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        server.close();
    }

    /** A server must not refuse DF up to 65,536 bytes, and this one never does. */
    @ParameterizedTest
    @ValueSource(ints = {9000, 65_536, 3 << 20})
    void aReadWithDfIsOneChunkWithItsHolesSpeltOut(int length) throws IOException {
        long offset = (1L << 32) + 4093;
        assertThat(client.write(offset, new byte[] {1, 2, 3})).isZero();
        assertThat(client.write(offset + length - 1, new byte[] {4})).isZero();
        ByteBuffer expected = ByteBuffer.allocate(8 + length).putLong(offset).put(new byte[] {1, 2, 3});
        expected.put(8 + length - 1, (byte) 4).clear();

        assertThat(client.chunk(READ, FLAG_DF, COOKIE, offset, length))
                .isEqualTo(new Chunk(DONE, TYPE_OFFSET_DATA, COOKIE, expected));
    }

    @ParameterizedTest
    @CsvSource({
        "DF over 32 MiB,       0, 4, 0,          33554433,   75",
        "DF of 4 GiB,          0, 4, 0,          4294967295, 75",
        "read over 32 MiB,     0, 0, 0,          33554433,   75",
        "read past the end,    0, 4, 8589934591, 2,          22",
        "status past the end,  7, 0, 8589934591, 2,          22",
        "status of nothing,    7, 0, 0,          0,          22",
        "status with DF,       7, 4, 0,          512,        22",
    })
    void aRefusalIsOneErrorChunkAndTheConnectionLivesOn(
            String what, int type, int flags, long offset, long length, int errno) throws IOException {
        ByteBuffer errnoAndNoMessage = ByteBuffer.allocate(6).putInt(0, errno);
        assertThat(client.chunk(type, flags, COOKIE, offset, length))
                .as(what)
                .isEqualTo(new Chunk(DONE, TYPE_ERROR, COOKIE, errnoAndNoMessage));
        assertThat(client.chunk(READ, 0, COOKIE, 0, 1).type()).isEqualTo(TYPE_OFFSET_DATA);
    }

    @Test
    void anOversizedWriteIsEinvalAsEoverflowIsForRequestsWithoutAPayload() throws IOException {
        assertThat(client.call(WRITE, 0, 0, (32 << 20) + 1)).isEqualTo(EINVAL);
    }

    @Test
    void anEmptyReadHasNoDataChunk() throws IOException {
        assertThat(client.chunk(READ, 0, COOKIE, 0, 0))
                .isEqualTo(new Chunk(DONE, TYPE_NONE, COOKIE, ByteBuffer.allocate(0)));
    }

    @Test
    void blockStatusListsExtentsUpToTheEndOfTheRangeOrOnlyOne() throws IOException {
        assertThat(client.write(8192, new byte[8192])).isZero();
        assertThat(extents(0, 1000, 20_000)).containsExactly(7192, HOLE_AND_ZERO, 8192, DATA, 4616, HOLE_AND_ZERO);
        assertThat(extents(FLAG_REQ_ONE, 1000, 20_000)).containsExactly(7192, HOLE_AND_ZERO);
        assertThat(extents(FLAG_REQ_ONE, 8192, 100)).containsExactly(100, DATA);
    }

    /** No space is set aside for it, so block status must not say that any is. */
    @Test
    void aRangeZeroedWithNoHoleIsStillReportedAsAHole() throws IOException {
        assertThat(client.write(0, Noise.of(8192))).isZero();
        assertThat(client.call(WRITE_ZEROES, FLAG_NO_HOLE, 0, 8192)).isZero();
        assertThat(extents(0, 0, 8192)).containsExactly(8192, HOLE_AND_ZERO);
    }

    @Test
    void blockStatusCarriesTheIdThatWasNegotiated() throws IOException {
        try (NbdClient other = new NbdClient(server.socket)) {
            other.option(OPT_STRUCTURED_REPLY, new byte[0]);
            int id = other.ask(OPT_SET_META_CONTEXT, contextQuery("", "base:allocation"))
                    .get(0)
                    .data()
                    .getInt();
            assertThat(other.go()
                            .chunk(BLOCK_STATUS, 0, COOKIE, 0, 512)
                            .payload()
                            .getInt())
                    .isEqualTo(id);
        }
    }

    /** Each extent's length and state. */
    private int[] extents(int flags, long offset, long length) throws IOException {
        Chunk chunk = client.chunk(BLOCK_STATUS, flags, COOKIE, offset, length);
        assertThat(chunk).isEqualTo(new Chunk(DONE, TYPE_BLOCK_STATUS, COOKIE, chunk.payload()));
        int[] words = new int[chunk.payload().remaining() / 4 - 1];
        chunk.payload().asIntBuffer().get(1, words);
        return words;
    }
}
