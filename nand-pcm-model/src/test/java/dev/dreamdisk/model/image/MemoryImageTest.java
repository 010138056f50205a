package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryImageTest {
    private final MemoryImage image = new MemoryImage();

    @Test
    void itBehavesAsAnArrayThatGrowsWithZeros() throws IOException {
        Random random = new Random(1);
        byte[] expected = new byte[300_000];
        int size = 0;
        for (int step = 0; step < 20; step++) {
            byte[] bytes = Raw.random(step, 1 + random.nextInt(40_000));
            int offset = random.nextInt(expected.length - bytes.length);
            image.write(offset, ByteBuffer.wrap(bytes));
            System.arraycopy(bytes, 0, expected, offset, bytes.length);
            size = Math.max(size, offset + bytes.length);

            int from = random.nextInt(size);
            assertThat(image.size()).isEqualTo(size);
            assertThat(Raw.bytes(image, from, size - from)).isEqualTo(Arrays.copyOfRange(expected, from, size));
        }
    }

    @Test
    void aReadPastTheEndIsDamage() {
        image.write(0, ByteBuffer.allocate(10));
        Raw.assertDamaged(() -> Raw.bytes(image, 6, 5), "the image is damaged: it is cut short at 10 bytes");
    }

    @Test
    void aCopyKeepsItsBytesWhenTheOriginalChanges() throws IOException {
        image.write(50_000, ByteBuffer.wrap(new byte[] {1, 2}));
        MemoryImage copy = image.copy();
        image.write(50_000, ByteBuffer.wrap(new byte[] {7, 8, 9}));
        assertThat(copy.size()).isEqualTo(50_002);
        assertThat(Raw.bytes(copy, 49_999, 3)).containsExactly(0, 1, 2);
    }
}
