package dev.dreamdisk.nbd.protocol;

import static dev.dreamdisk.nbd.harness.NbdClient.BLOCK_STATUS;
import static dev.dreamdisk.nbd.harness.NbdClient.EINVAL;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_ABORT;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_EXPORT_NAME;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_GO;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_INFO;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_LIST;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_LIST_META_CONTEXT;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_SET_META_CONTEXT;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_STARTTLS;
import static dev.dreamdisk.nbd.harness.NbdClient.OPT_STRUCTURED_REPLY;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.contextQuery;
import static dev.dreamdisk.nbd.harness.NbdClient.infoQuery;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.Noise;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Negotiation, against the NBD specification. */
@Timeout(120)
class HandshakeTest {
    private static final int ACK = 1;
    private static final int SERVER = 2;
    private static final int INFO = 3;
    private static final int META_CONTEXT = 4;
    private static final int ERROR = 1 << 31;
    private static final byte[] NOTHING = {};

    /** HAS_FLAGS, FLUSH, FUA, TRIM, WRITE_ZEROES, MULTI_CONN, CACHE and FAST_ZERO: bits 0, 2, 3, 5, 6, 8, 10 and 11. */
    private static final String SIZE_AND_FLAGS = "0000000200000000" + "0d6d";

    @TempDir
    Path directory;

    private LocalServer server;

    @BeforeEach
    void start() throws IOException {
        server = new LocalServer(directory.resolve("s"), new MemoryExport());
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void badOptionsAreRefusedAndLeaveTheHandshakeUsable() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.option(999, new byte[5])).as("UNSUP").containsExactly(ERROR | 1);
            assertThat(client.option(OPT_STARTTLS, NOTHING)).as("POLICY").containsExactly(ERROR | 2);
            assertThat(client.option(OPT_GO, new byte[3])).as("too short").containsExactly(ERROR | 3);
            assertThat(client.option(OPT_GO, new byte[7])).as("too long").containsExactly(ERROR | 3);
            assertThat(client.option(OPT_GO, new byte[] {0, 0, 0, 3, 0, 0}))
                    .as("name past the end")
                    .containsExactly(ERROR | 3);
            assertThat(client.option(OPT_LIST, new byte[1]))
                    .as("LIST with data")
                    .containsExactly(ERROR | 3);
            assertThat(client.option(OPT_GO, new byte[70_000])).as("TOO_BIG").containsExactly(ERROR | 9);
            Noise.assertRoundTrip(client.go(), 0, 512);
        }
    }

    @Test
    void listGivesTheEmptyNameAndAbortIsAcknowledged() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.ask(OPT_LIST, NOTHING)).containsExactly(reply(SERVER, "00000000"), reply(ACK, ""));
            assertThat(client.option(OPT_ABORT, NOTHING)).containsExactly(ACK);
            assertHungUp(client);
        }
    }

    @Test
    void infoGivesTheSizeTheFlagsAndTheBlockSizes() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.ask(OPT_INFO, infoQuery("", 1, 999)))
                    .containsExactly(
                            reply(INFO, "0000" + SIZE_AND_FLAGS),
                            reply(INFO, "0001"),
                            reply(INFO, "0003" + "00000001" + "00001000" + "02000000"),
                            reply(ACK, ""));
        }
    }

    @Test
    void dfIsOfferedOnlyWithStructuredReplies() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.option(OPT_STRUCTURED_REPLY, NOTHING)).containsExactly(ACK);
            assertThat(client.ask(OPT_GO, infoQuery("")).get(0).data().getShort(10))
                    .isEqualTo((short) (0x0d6d | 1 << 7));
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 0", "1, 124", "0, 124"})
    void exportNameStartsTransmissionAfterZeroesUnlessTheClientDeclinedThem(int clientFlags, int zeroes)
            throws IOException {
        try (NbdClient client = new NbdClient(server.socket, clientFlags)) {
            client.sendOption(OPT_EXPORT_NAME, NOTHING);
            assertThat(client.receive(10 + zeroes)).isEqualTo(hex(SIZE_AND_FLAGS + "00".repeat(zeroes)));
            Noise.assertRoundTrip(client, 0, 3);
        }
    }

    @ParameterizedTest
    @CsvSource({"disk, 1", "/dev/\u00e9 1, 1", "x, 4096"})
    void everyOptionTakesAnyNameForTheOneExport(String piece, int repeats) throws IOException {
        String name = piece.repeat(repeats);
        try (NbdClient modern = new NbdClient(server.socket);
                NbdClient old = new NbdClient(server.socket)) {
            old.sendOption(OPT_EXPORT_NAME, name.getBytes(UTF_8));
            assertThat(old.receive(10)).isEqualTo(hex(SIZE_AND_FLAGS));
            assertThat(old.write(0, new byte[] {7})).isZero();

            modern.option(OPT_STRUCTURED_REPLY, NOTHING);
            for (int option : new int[] {OPT_LIST_META_CONTEXT, OPT_SET_META_CONTEXT}) {
                assertThat(modern.option(option, contextQuery(name, "base:allocation")))
                        .containsExactly(META_CONTEXT, ACK);
            }
            assertThat(modern.option(OPT_INFO, infoQuery(name))).endsWith(ACK);
            assertThat(modern.option(OPT_GO, infoQuery(name))).endsWith(ACK);
            assertThat(modern.chunk(READ, 0, 1, 0, 1).payload()).isEqualTo(hex("0000000000000000" + "07"));
        }
    }

    @Test
    void anOversizedNameInExportNameEndsTheConnection() throws IOException {
        try (NbdClient client = new NbdClient(server.socket)) {
            client.send(ByteBuffer.allocate(16)
                    .putLong(NbdClient.OPTION_MAGIC)
                    .putInt(OPT_EXPORT_NAME)
                    .putInt(-1));
            assertHungUp(client);
        }
    }

    @Test
    void anUnknownClientFlagOrAWrongMagicNumberEndsTheConnection() throws IOException {
        try (NbdClient flagged = new NbdClient(server.socket, 7);
                NbdClient garbled = new NbdClient(server.socket)) {
            assertHungUp(flagged);
            garbled.send(new byte[16]);
            assertHungUp(garbled);
        }
    }

    @Test
    void theAllocationContextIsListedForNoQueryItsNamespaceOrItsName() throws IOException {
        String listed = "00000000" + HexFormat.of().formatHex("base:allocation".getBytes(UTF_8));
        try (NbdClient client = new NbdClient(server.socket)) {
            for (byte[] query :
                    List.of(contextQuery(""), contextQuery("", "base:"), contextQuery("", "base:allocation", "x:y"))) {
                assertThat(client.ask(OPT_LIST_META_CONTEXT, query))
                        .containsExactly(reply(META_CONTEXT, listed), reply(ACK, ""));
            }
            assertThat(client.option(OPT_LIST_META_CONTEXT, contextQuery("", "x:y")))
                    .containsExactly(ACK);
        }
    }

    @Test
    void choosingAContextNeedsStructuredRepliesAndEvenAFailedChoiceReplacesTheLast() throws IOException {
        byte[] allocation = contextQuery("", "base:allocation");
        try (NbdClient client = new NbdClient(server.socket)) {
            assertThat(client.option(OPT_SET_META_CONTEXT, allocation)).containsExactly(ERROR | 3);
            client.option(OPT_STRUCTURED_REPLY, NOTHING);
            assertThat(client.option(OPT_SET_META_CONTEXT, contextQuery("", "base:")))
                    .containsExactly(ACK);
            assertThat(client.option(OPT_SET_META_CONTEXT, allocation)).containsExactly(META_CONTEXT, ACK);
            assertThat(client.option(OPT_SET_META_CONTEXT, new byte[1])).containsExactly(ERROR | 3);
            assertThat(client.go().chunk(BLOCK_STATUS, 0, 1, 0, 512).payload().getInt())
                    .isEqualTo(EINVAL);
        }
    }

    private static void assertHungUp(NbdClient client) {
        assertThatThrownBy(() -> client.receive(1)).isInstanceOf(EOFException.class);
    }

    private static NbdClient.OptionReply reply(int type, String data) {
        return new NbdClient.OptionReply(type, hex(data));
    }

    private static ByteBuffer hex(String digits) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(digits));
    }
}
