package dev.dreamdisk.nbd.server;

import static dev.dreamdisk.nbd.harness.NbdClient.EIO;
import static dev.dreamdisk.nbd.harness.NbdClient.ENOSPC;
import static dev.dreamdisk.nbd.harness.NbdClient.FLAG_FUA;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.TRIM;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Within one batch, each request is answered by what became of it alone. */
@Timeout(120)
class FailedChangesTest {
    private static final int PAGE = MemoryExport.PAGE;
    private static final int BAD_PAGE = 9;

    /** How a write to the bad page goes wrong. */
    enum Fault {
        /** It is refused, and nothing else is touched. */
        REFUSED,
        /** It fails and takes the uncommitted changes with it, which the next commit reports. */
        DROPS_OTHERS,
        /** It is taken, and the commit that holds it fails and drops everything. */
        FAILS_COMMIT,
    }

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"REFUSED, 0", "REFUSED, 1", "DROPS_OTHERS, 0", "DROPS_OTHERS, 1", "FAILS_COMMIT, 0", "FAILS_COMMIT, 1"})
    void onlyTheWriteThatFailedGetsAnError(Fault fault, int fua) throws IOException {
        FaultyExport export = new FaultyExport(fault);
        try (LocalServer server = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.write(0, new byte[] {5})).isZero();
            assertThat(errnos(
                            client,
                            NbdClient.encode(TRIM, 0, 0, 0, PAGE, new byte[0]),
                            write(1, fua),
                            write(BAD_PAGE, fua),
                            write(2, 0)))
                    .containsExactly(0, 0, ENOSPC, 0);

            server.server.submit(export::rollBack).join();
            assertThat(client.read(0, 1)).containsExactly(0);
            assertThat(client.read(PAGE, 1)).containsExactly(1);
            assertThat(client.read(2 * PAGE, 1)).containsExactly(2);
            assertThat(export.persisted.contains("flush")).isEqualTo(fua == 1);
        }
    }

    @Test
    void aFailedFlushFailsOnlyWhatAskedForOne() throws IOException {
        MemoryExport export = new MemoryExport() {
            @Override
            public void flush() throws ExportException {
                throw new ExportException(Errno.EIO, "no sync");
            }
        };
        try (LocalServer server = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(server.socket)) {
            byte[] flush = NbdClient.encode(FLUSH, 0, 0, 0, 0, new byte[0]);
            assertThat(errnos(client, write(1, 0), write(2, FLAG_FUA), flush)).containsExactly(0, EIO, EIO);
            assertThat(export.persisted).contains("commit");
        }
    }

    @Test
    void noChangeIsAnsweredAsDoneWithoutACommit() throws IOException {
        MemoryExport export = new MemoryExport() {
            @Override
            public void commit() throws ExportException {
                throw new ExportException(Errno.ENOSPC, "no room");
            }
        };
        try (LocalServer server = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(errnos(client, write(1, 0), write(2, 0))).containsExactly(ENOSPC, ENOSPC);
        }
    }

    /** The page's index, as its first byte. */
    private static byte[] write(int page, int flags) {
        return NbdClient.encode(WRITE, flags, page, (long) page * PAGE, 1, new byte[] {(byte) page});
    }

    /** Requests that arrive in one piece make one batch, which is answered in order. */
    private static List<Integer> errnos(NbdClient client, byte[]... requests) throws IOException {
        ByteBuffer all = ByteBuffer.allocate(1024);
        Stream.of(requests).forEach(all::put);
        client.send(all);
        List<Integer> errnos = new ArrayList<>();
        while (errnos.size() < requests.length) {
            errnos.add(client.reply().errno());
        }
        return errnos;
    }

    private static final class FaultyExport extends MemoryExport {
        private final Fault fault;
        private Map<Long, byte[]> committed = Map.of();
        private boolean dropped;

        FaultyExport(Fault fault) {
            this.fault = fault;
        }

        @Override
        public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua)
                throws ExportException {
            if (offset == BAD_PAGE * PAGE && fault != Fault.FAILS_COMMIT) {
                dropped |= fault == Fault.DROPS_OTHERS && rollBack();
                throw new ExportException(Errno.ENOSPC, "the bad page");
            }
            super.write(offset, data, prepared, fua);
        }

        @Override
        public void commit() throws ExportException {
            if (dropped || !isHole(BAD_PAGE * PAGE)) {
                dropped = false;
                rollBack();
                throw new ExportException(Errno.ENOSPC, "changes were dropped");
            }
            committed = Map.copyOf(pages);
        }

        @Override
        public void flush() throws ExportException {
            commit();
            super.flush();
        }

        /** Tells whether that lost anything. */
        boolean rollBack() {
            boolean lost = !pages.equals(committed);
            pages.clear();
            pages.putAll(committed);
            return lost;
        }
    }
}
