package dev.dreamdisk.model.image;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryMappingTest {
    private static final int PAGE = 4096;
    private static final long GIB = 1 << 30;
    private static final long SIZE = GIB + 100 * PAGE;

    private FileChannel channel;
    private MemoryMapping mapping;

    @BeforeEach
    void mapASparseFile(@TempDir Path directory) throws IOException {
        channel = FileChannel.open(directory.resolve("sparse"), CREATE, READ, WRITE);
        channel.write(ByteBuffer.allocate(1), SIZE - 1);
        mapping = new MemoryMapping(channel);
    }

    @AfterEach
    void close() throws IOException {
        channel.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {PAGE, 63 * PAGE, GIB - 3 * PAGE, GIB + 70 * PAGE})
    void itServesThePagesThatWereWrittenAndNotTheirNeighbours(long offset) throws IOException {
        assertThat(serves(offset, 8)).isFalse();
        byte[] bytes = Raw.random(1, 2 * PAGE);
        write(offset, bytes);

        ByteBuffer into = ByteBuffer.allocate(5010).position(10);
        assertThat(mapping.read(offset + 100, into)).isTrue();
        assertThat(into.hasRemaining()).isFalse();
        assertThat(Arrays.copyOfRange(into.array(), 10, 5010)).isEqualTo(Arrays.copyOfRange(bytes, 100, 5100));
        assertThat(serves(offset, 2 * PAGE)).isTrue();
        assertThat(serves(offset - 1, 8)).isFalse();
        assertThat(serves(offset, 2 * PAGE + 1)).isFalse();
    }

    @Test
    void aWriteOfZerosMakesEveryPageThatItTouchesExist() throws IOException {
        write(2 * PAGE - 1, new byte[2]);
        assertThat(serves(PAGE, 2 * PAGE)).isTrue();
    }

    @Test
    void aReadProvesOnlyThePagesThatShowMoreThanZeros() throws IOException {
        ByteBuffer read = ByteBuffer.allocate(7 + 3 * PAGE).put(7 + PAGE, (byte) 1);
        mapping.learn(5 * PAGE, read.position(read.limit()), 7, false);
        assertThat(serves(5 * PAGE, 8)).isFalse();
        assertThat(serves(6 * PAGE, PAGE)).isTrue();
        assertThat(serves(7 * PAGE, 8)).isFalse();
    }

    @Test
    void aReadAcrossTwoMappingsIsLeftToTheCaller() throws IOException {
        write(GIB - PAGE, new byte[2 * PAGE]);
        assertThat(serves(GIB - PAGE, PAGE)).isTrue();
        assertThat(serves(GIB, PAGE)).isTrue();
        assertThat(serves(GIB - 1, 8)).isFalse();
    }

    @Test
    void whatTheFileHasGrownByIsLeftToTheCaller() throws IOException {
        write(SIZE - PAGE, new byte[2 * PAGE]);
        assertThat(serves(SIZE - PAGE, PAGE)).isTrue();
        assertThat(serves(SIZE - PAGE, PAGE + 1)).isFalse();
        assertThat(serves(3 * GIB, 8)).isFalse();
    }

    @Test
    void aHoleIsLeftToTheCallerAgain() throws IOException {
        write(GIB, new byte[70 * PAGE]);
        mapping.forget(GIB + 65 * PAGE, 2 * PAGE);
        mapping.forget(0, PAGE);
        assertThat(serves(GIB, 65 * PAGE)).isTrue();
        assertThat(serves(GIB + 65 * PAGE, 8)).isFalse();
        assertThat(serves(GIB + 66 * PAGE, 8)).isFalse();
        assertThat(serves(GIB + 67 * PAGE, 3 * PAGE)).isTrue();
    }

    @Test
    void itServesWordsToo() throws IOException {
        byte[] bytes = Raw.random(1, 2 * PAGE);
        write(GIB, bytes);
        ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        long[] into = new long[4];
        assertThat(mapping.read(GIB + PAGE - 8, into, 1, 2)).isTrue();
        assertThat(into).containsExactly(0, words.getLong(PAGE - 8), words.getLong(PAGE), 0);
        assertThat(mapping.read(GIB + 2 * PAGE - 8, into, 1, 2)).isFalse();
    }

    @Test
    void dataThatEndsLikeTheMarkIsLeftToTheCaller() throws IOException {
        write(
                0,
                ByteBuffer.allocate(16)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(0, MemoryMapping.MARK)
                        .array());
        assertThat(mapping.read(0, new long[1], 0, 1)).isFalse();
        assertThat(mapping.read(0, new long[2], 0, 2)).isTrue();
    }

    /** Compiled code is told of a fault later than interpreted code is, so most reads succeed, and the JIT sets in. */
    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void aFileThatIsCutShortLeavesTheReadToTheCallerAndNoErrorForLater() throws IOException {
        write(0, Raw.random(1, 4 * PAGE));
        long[] words = new long[PAGE / 8];
        ByteBuffer bytes = ByteBuffer.allocateDirect(PAGE);
        assertThat(serves(0, 4 * PAGE)).isTrue();
        channel.truncate(2 * PAGE);
        for (int trial = 0; trial < 3000; trial++) {
            mapping.learn(0, ByteBuffer.allocate(4 * PAGE).position(4 * PAGE), 0, true);
            boolean served = true;
            for (int count = 1; count < 200; count++) {
                served &= mapping.read(0, words, 0, count)
                        && mapping.read(0, bytes.clear().limit(8 * count));
            }
            assertThat(served).isTrue();
            int count = 1 + trial % words.length;
            long offset = 2 * PAGE - 8 * (trial % 7 % count);
            assertThat(
                            trial % 2 == 0
                                    ? mapping.read(offset, words, 0, count)
                                    : mapping.read(offset, bytes.clear().limit(8 * count)))
                    .isFalse();
        }
    }

    @Test
    void aFileThatWasCutShortBeforeItWasMappedKeepsItsLength() throws IOException {
        write(0, Raw.random(1, 4 * PAGE));
        channel.truncate(2 * PAGE);
        assertThat(serves(3 * PAGE, PAGE)).isFalse();
        assertThat(channel.size()).isEqualTo(2 * PAGE);
    }

    private void write(long offset, byte[] bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(3 + bytes.length).put(3, bytes).position(3);
        channel.write(buffer, offset);
        mapping.learn(offset, buffer, 3, true);
    }

    private boolean serves(long offset, int bytes) throws IOException {
        return mapping.read(offset, ByteBuffer.allocate(bytes));
    }
}
