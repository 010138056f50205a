package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.NbdClient.EIO;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_FUA;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.PendingFlush;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SlowFlushTest {
    private final CompletableFuture<Boolean> diskSucceeds = new CompletableFuture<>();

    private final MemoryExport export = new MemoryExport() {
        @Override
        public PendingFlush startFlush() {
            Thread ring = Thread.currentThread();
            diskSucceeds.thenRun(() -> LockSupport.unpark(ring));
            return new PendingFlush() {
                @Override
                public boolean isDone() {
                    return diskSucceeds.isDone();
                }

                @Override
                public void finish() throws ExportException {
                    if (!diskSucceeds.join()) {
                        throw new ExportException(Errno.EIO, "no sync");
                    }
                }
            };
        }
    };

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyWhatAskedForAFlushWaitsForItAndSharesItsFate(boolean succeeds, @TempDir Path directory)
            throws IOException {
        try (LocalServer server = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(server.socket)) {
            client.send(ByteBuffer.allocate(1024)
                    .put(NbdClient.encode(WRITE, FLAG_FUA, 1, 0, 1, new byte[] {7}))
                    .put(NbdClient.encode(FLUSH, 0, 2, 0, 0, new byte[0]))
                    .put(NbdClient.encode(WRITE, 0, 3, 1, 1, new byte[] {8})));
            assertThat(client.reply().cookie()).isEqualTo(3);
            assertThat(client.read(0, 2)).containsExactly(7, 8);

            diskSucceeds.complete(succeeds);
            for (long cookie = 1; cookie <= 2; cookie++) {
                assertThat(client.reply())
                        .extracting(NbdClient.Reply::cookie, NbdClient.Reply::errno)
                        .containsExactly(cookie, succeeds ? 0 : EIO);
            }
        }
    }
}
