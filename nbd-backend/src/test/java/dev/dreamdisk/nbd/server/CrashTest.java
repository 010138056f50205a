package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.NbdClient.EIO;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server's owner hears of an unchecked throwable on any thread, before anything waits. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CrashTest {
    private static final int LARGE = 1 << 17;

    @TempDir
    Path directory;

    private Throwable bug;

    @ParameterizedTest
    @CsvSource({
        "write, true", "write, false", "commit, true", "commit, false",
        "prepare, true", "prepare, false", "finish, true", "newPreparer, true"
    })
    void aThrowableIsReportedAndTheClientIsNotLeftWaiting(String where, boolean isError) throws Exception {
        bug = isError ? new OutOfMemoryError("made up") : new IllegalStateException("made up");
        try (LocalServer server = new LocalServer(directory.resolve("s"), failingIn(where));
                NbdClient client = NbdClient.connect(server.socket)) {
            try {
                assertThat(client.call(where.equals("finish") ? READ : WRITE, 0, 0, LARGE))
                        .isEqualTo(EIO);
            } catch (IOException hungUp) {
                assertThat(where).as("a step of the connection's own thread").isNotIn("write", "commit");
            }
            assertThat(server.crashes.take()).isSameAs(bug);
        }
    }

    @Test
    void afterABugInATaskTheExportIsLeftAloneButARefusalIsNoBug() throws Exception {
        bug = new IllegalStateException("made up");
        MemoryExport export = new MemoryExport();
        try (LocalServer server = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThatThrownBy(() ->
                            server.server.submit(() -> Integer.parseInt("x")).join())
                    .hasCauseInstanceOf(IllegalArgumentException.class);
            assertThat(client.call(FLUSH, 0, 0, 0)).isZero();

            assertThatThrownBy(() -> server.server.submit(() -> failIf(true)).join())
                    .hasCause(bug);
            assertThat(server.crashes.poll()).isSameAs(bug);
            assertThat(client.call(WRITE, 0, 0, 512)).isEqualTo(EIO);
            assertThat(export.persisted).containsExactly("flush");
        }
    }

    @Test
    void aBugInAHandshakeCostsOnlyThatClient() throws Exception {
        bug = new IllegalStateException("made up");
        AtomicBoolean first = new AtomicBoolean(true);
        MemoryExport export = new MemoryExport() {
            @Override
            public long sizeBytes() {
                failIf(first.getAndSet(false));
                return super.sizeBytes();
            }
        };
        try (LocalServer server = new LocalServer(directory.resolve("s"), export)) {
            assertThatThrownBy(() -> NbdClient.connect(server.socket)).isInstanceOf(IOException.class);
            try (NbdClient client = NbdClient.connect(server.socket)) {
                assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
            }
            assertThat(server.crashes).isEmpty();
        }
    }

    private boolean failIf(boolean here) {
        if (here && bug instanceof Error error) {
            throw error;
        }
        if (here) {
            throw (RuntimeException) bug;
        }
        return false;
    }

    private Export failingIn(String where) {
        return new MemoryExport() {
            @Override
            public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) {
                failIf(where.equals("write"));
            }

            @Override
            public void commit() {
                failIf(where.equals("commit"));
            }

            @Override
            public Preparer newPreparer() {
                failIf(where.equals("newPreparer"));
                return new Inverter() {
                    @Override
                    public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
                        failIf(where.equals("prepare"));
                    }

                    @Override
                    public void finish(ByteBuffer data, ByteBuffer unfinished) {
                        failIf(where.equals("finish"));
                    }
                };
            }
        };
    }
}
