package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The actions are those of the kernel's blktrace_api.h. */
class BinarySourceTest {
    private static final int QUEUE = 0x0010_0001;
    private static final int REQUEUE = 0x0020_0006;
    private static final int ISSUE = 0x0040_0007;
    private static final int COMPLETE = 0x0080_0008;
    private static final int READ = 0x0001_0000;
    private static final int WRITE = 0x0002_0000;
    private static final int FLUSH = 0x0004_0000;
    private static final int PASSTHROUGH = 0x0200_0000;
    private static final int MESSAGE = 0x0400_0002;
    private static final int DISCARD = 0x2000_0000;
    private static final int FUA = 0x8000_0000;
    private static final int CGROUP = 0x100;

    private final ByteBuffer file = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void blktraceGivesEveryKindOfRequestInEitherByteOrder(boolean bigEndian) throws IOException {
        file.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        put(0, 0, MESSAGE, 0, 0);
        put(0, 1, ISSUE | WRITE | FLUSH | FUA | CGROUP, 16, 4096);
        put(0, 2, ISSUE | READ | FLUSH, -1, 0);
        put(0, 3, ISSUE | READ | PASSTHROUGH, 0, 36);
        put(0, 4, ISSUE | WRITE | DISCARD, 8, 1024);
        put(0, 5, ISSUE | READ, 1, 512);
        Reading trace = read(take());
        assertThat(trace.requests())
                .containsExactly(
                        "write 0:8192+4096 @0 preflush fua",
                        "flush 0:0+0 @1",
                        "trim 0:4096+1024 @3",
                        "read 0:512+512 @4");
        assertThat(trace.devices()).containsExactly("259,3");
        assertThat(trace.notes()).isEqualTo("record 4: left out as a device command that moves no sectors");
    }

    @Test
    void aRequestMayLiveOnSeveralCpusAndCountsOnce(@TempDir Path directory) throws IOException {
        put(0, 1, QUEUE | WRITE, 16, 4096);
        put(0, 3, REQUEUE | WRITE, 16, 4096);
        put(0, 5, COMPLETE | WRITE, 16, 4096);
        Files.write(directory.resolve("d.blktrace.0"), take());
        put(1, 2, ISSUE | WRITE, 16, 4096);
        put(1, 4, ISSUE | WRITE, 16, 4096);
        Path second = Files.write(directory.resolve("d.blktrace.1"), take());
        Files.write(directory.resolve("d.blktrace.2"), take());
        assertThat(read(List.of(directory)).requests()).containsExactly("write 0:8192+4096 @0");
        assertThatIOException().isThrownBy(() -> read(List.of(second))).withMessageContaining("d.blktrace.0 beside it");
    }

    @Test
    void theCpusBuffersInAPipeAreMergedByTime() throws IOException {
        put(0, 20, ISSUE | WRITE, 1, 512);
        put(0, 90, ISSUE | WRITE, 3, 512);
        put(1, 10, ISSUE | WRITE, 0, 512);
        put(1, 50, ISSUE | WRITE, 2, 512);
        assertThat(read(take()).requests())
                .containsExactly(
                        "write 0:0+512 @0", "write 0:512+512 @10", "write 0:1024+512 @40", "write 0:1536+512 @80");
    }

    @Test
    void aCutIsNotedAndDamageIsRefused() throws IOException {
        put(0, 1, ISSUE | WRITE, 1, 512);
        put(0, 2, ISSUE | WRITE, 1, 512);
        byte[] bytes = take();
        assertThat(read(Arrays.copyOf(bytes, 70)).notes()).contains("record 2: left out, as the file ends");
        assertThatIOException().isThrownBy(() -> read(bytes, "--format msr")).withMessageContaining("binary blktrace");
        bytes[52] = 8;
        assertThatIOException().isThrownBy(() -> read(bytes)).withMessageContainingAll("record 2", "format 8");
        bytes[53] = 0;
        assertThatIOException().isThrownBy(() -> read(bytes)).withMessageContainingAll("record 2", "damaged");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void vscsiHasTwoVersions(int version) throws IOException {
        int[] opcodes = {0x2a, 0x35, 0x00, 0x88};
        for (int index = 0; index < opcodes.length; index++) {
            int opcodeAndVersion = version << 24 | opcodes[index];
            int[] words = version == 1
                    ? new int[] {index, 1024, 1, opcodeAndVersion}
                    : new int[] {opcodeAndVersion, index, 1024, 1};
            Arrays.stream(words).forEach(file::putInt);
            file.putLong(3).putLong(7_000_000 + 500_000L * index).put(new byte[version == 1 ? 0 : 8]);
        }
        Reading trace = read(take());
        assertThat(trace.format()).isEqualTo(TraceFormat.VSCSI);
        assertThat(trace.requests())
                .containsExactly("write 0:1536+1024 @0", "flush 0:0+0 @0.5", "read 0:1536+1024 @1.5");
    }

    /** A record of device 259,3, with four bytes of payload. */
    private void put(int cpu, long seconds, int action, long sector, int bytes) {
        file.putInt(0x65617407)
                .putInt(1)
                .putLong(seconds * 1_000_000_000)
                .putLong(sector)
                .putInt(bytes)
                .putInt(action);
        file.putInt(42)
                .putInt(259 << 20 | 3)
                .putInt(cpu)
                .putShort((short) 0)
                .putShort((short) 4)
                .putInt(-1);
    }

    private byte[] take() {
        byte[] bytes = Arrays.copyOf(file.array(), file.position());
        file.clear();
        return bytes;
    }

    @Test
    void aDumpBesideTheFilesOfEachCpuIsRefused(@TempDir Path directory) throws IOException {
        put(0, 100, ISSUE | WRITE, 16, 4096);
        Files.write(directory.resolve("d.blktrace.0"), take());
        put(0, 0, ISSUE | WRITE, 16, 4096);
        Files.write(directory.resolve("d.bin"), take());
        assertThatIOException()
                .isThrownBy(() -> read(List.of(directory)))
                .withMessageContainingAll("d.bin may be what 'blkparse -d' made", "name either");
    }
}
