package dev.dreamdisk.nbd.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.MemoryExport;
import dev.dreamdisk.nbd.harness.NbdClient;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LostPowerTest {
    @TempDir
    Path directory;

    /** It loses power after a write at one address. */
    private static final class Failing extends MemoryExport {
        static final long LAST = 1 << 20;

        private boolean losing;

        @Override
        public void write(long offset, ByteBuffer data, ByteBuffer prepared, boolean fua) throws ExportException {
            super.write(offset, data, prepared, fua);
            losing = offset == LAST;
        }

        @Override
        public boolean isLosingPower() {
            return losing;
        }

        @Override
        public void emptyCache() throws ExportException {
            persisted.add(isHole(0) ? "emptied" : "emptied too late");
            if (!isHole(PAGE)) {
                throw new ExportException(Errno.EIO, "no flush");
            }
        }

        @Override
        public void losePower() {
            losing = false;
            persisted.add("cut");
        }
    }

    @Test
    void theLastWriteIsMadeToLastAndAnsweredAndNothingSentBehindItIsRun() throws IOException {
        Failing export = new Failing();
        try (LocalServer local = new LocalServer(directory.resolve("s"), export);
                NbdClient writer = NbdClient.connect(local.socket);
                NbdClient idle = NbdClient.connect(local.socket)) {
            byte[] one = {1};
            writer.send(ByteBuffer.allocate(200)
                    .put(NbdClient.encode(NbdClient.WRITE, NbdClient.FLAG_FUA, 1, Failing.LAST, 1, one))
                    .put(NbdClient.encode(NbdClient.WRITE, 0, 2, 0, 1, one))
                    .put(NbdClient.encode(NbdClient.FLUSH, 0, 3, 0, 0, new byte[0])));
            assertThat(List.of(writer.reply(), writer.reply(), writer.reply()))
                    .containsExactly(
                            new NbdClient.Reply(0, 1),
                            new NbdClient.Reply(NbdClient.EIO, 2),
                            new NbdClient.Reply(NbdClient.EIO, 3));
            assertThatThrownBy(writer::reply).isInstanceOf(EOFException.class);
            assertThatThrownBy(idle::reply).isInstanceOf(EOFException.class);
            try (NbdClient next = NbdClient.connect(local.socket)) {
                assertThat(next.read(0, 1)).containsOnly(0);
            }
            assertThat(export.persisted).containsExactly("flush", "cut");
        }
    }

    @Test
    void aWriteSentBehindAFlushComesAfterItInTheCache() throws IOException {
        Failing export = new Failing();
        try (LocalServer local = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(local.socket)) {
            client.send(ByteBuffer.allocate(100)
                    .put(NbdClient.encode(NbdClient.FLUSH, 0, 1, 0, 0, new byte[0]))
                    .put(NbdClient.encode(NbdClient.WRITE, 0, 2, 0, 1, new byte[] {1})));
            assertThat(List.of(client.reply(), client.reply()))
                    .extracting(NbdClient.Reply::errno)
                    .containsOnly(0);
            assertThat(export.persisted).containsExactly("emptied", "flush");
        }
    }

    @Test
    void aFlushThatTheCacheRefusesFailsAloneAndFuaEmptiesNoCache() throws IOException {
        Failing export = new Failing();
        try (LocalServer local = new LocalServer(directory.resolve("s"), export);
                NbdClient client = NbdClient.connect(local.socket)) {
            client.send(ByteBuffer.allocate(100)
                    .put(NbdClient.encode(NbdClient.WRITE, NbdClient.FLAG_FUA, 1, MemoryExport.PAGE, 1, new byte[] {1}))
                    .put(NbdClient.encode(NbdClient.FLUSH, 0, 2, 0, 0, new byte[0])));
            assertThat(List.of(client.reply(), client.reply()))
                    .containsExactly(new NbdClient.Reply(0, 1), new NbdClient.Reply(NbdClient.EIO, 2));
            assertThat(export.persisted).containsExactly("emptied", "flush");
        }
    }

    @Test
    void aCutEndsDelaysAndRefusesASocketThatWasMeantForTheTimeBeforeIt() throws Exception {
        CountDownLatch read = new CountDownLatch(1);
        MemoryExport slow = new MemoryExport() {
            @Override
            public long completionNanos() {
                read.countDown();
                return System.nanoTime() + LocalServer.NEVER.toNanos();
            }
        };
        try (LocalServer local = new LocalServer(directory.resolve("s"), slow);
                NbdClient client = NbdClient.connect(local.socket);
                SocketChannel late = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            long before = local.server.powerCuts();
            client.request(NbdClient.TRIM, 0, 1, 0, 512, new byte[0]);
            read.await();
            assertThat(local.server.cutPower(() -> "done").get()).isEqualTo("done");
            assertThat(client.reply()).isEqualTo(new NbdClient.Reply(0, 1));
            assertThatThrownBy(client::reply).isInstanceOf(EOFException.class);
            assertThatThrownBy(() -> local.server.adopt(late, before)).isInstanceOf(ClosedChannelException.class);
        }
    }
}
