package dev.dreamdisk.tools.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressSpaceTest {
    /** What is not allocated cannot pile up. The blkparse text goes through the merge too. */
    @ParameterizedTest
    @ValueSource(
            strings = {"1538323200,16,8,1,1063\n", "8,0 0 1 0.5 42 Q W 16 + 8 [a]\n8,0 0 2 0.5 42 D W 16 + 8 [a]\n"})
    void aLongerTraceTakesNoMoreMemory(String rows) throws IOException {
        long shorter = bytesAllocated(rows, 10_000);
        assertThat(bytesAllocated(rows, 510_000) - shorter).isLessThan(2 * 500_000);
    }

    private static long bytesAllocated(String rows, int requests) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        byte[] text = rows.repeat(requests).getBytes(UTF_8);
        long before = threads.getCurrentThreadAllocatedBytes();
        try (Spool spool = new Spool()) {
            LoadedTrace.read(new ByteArrayInputStream(text), "t", TraceOptions.DEFAULTS, spool);
            assertThat(AddressSpace.of(spool, 1, true).bytes()).isEqualTo(16_384);
            assertThat(spool.count()).isEqualTo(requests);
        }
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    @Test
    void packingNumbersTheUsedUnitsAsASortedSetDoes() throws IOException {
        long unit = 16_384;
        TreeSet<Long> used = new TreeSet<>();
        SplittableRandom random = new SplittableRandom(1);
        try (Spool spool = new Spool()) {
            TraceRequest request = new TraceRequest();
            request.operation = TraceOperation.WRITE;
            for (int index = 0; index < 60; index++) {
                request.device = random.nextInt(3);
                request.offsetBytes = random.nextLong(1800 * unit);
                request.lengthBytes = 1 + random.nextLong(index % 10 == 0 ? 150 * unit : 3 * unit);
                spool.add(request);
                for (long at = request.offsetBytes / unit;
                        at * unit < request.offsetBytes + request.lengthBytes;
                        at++) {
                    used.add(2000L * request.device + at);
                }
            }
            spool.finish();
            AddressSpace space = AddressSpace.of(spool, 3, true);
            assertThat(space.bytes()).isEqualTo(used.size() * unit);
            for (long key = 0; key < 6000; key++) {
                assertThat(space.map((int) (key / 2000), key % 2000 * unit + 512))
                        .isEqualTo(used.headSet(key).size() * unit + (used.contains(key) ? 512 : 0));
            }
        }
    }
}
