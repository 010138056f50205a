package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32C;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Reads and forges the bytes of an image as docs/development/image-format.md gives them, without the code under test. */
public final class Raw {
    private Raw() {}

    public static byte[] bytes(ImageFile file, long offset, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        file.read(offset, bytes);
        return bytes.array();
    }

    /** The 63 words of a sector, which must have its 4 zero bytes and its checksum. */
    public static long[] sector(ImageFile file, long offset) throws IOException {
        ByteBuffer sector = ByteBuffer.wrap(bytes(file, offset, 512)).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(sector.getInt(504)).as("padding at %d", offset).isZero();
        assertThat(sector.getInt(508)).as("checksum at %d", offset).isEqualTo(checksum(sector, offset));
        long[] words = new long[63];
        sector.asLongBuffer().get(words);
        return words;
    }

    /** Writes a valid sector that starts with these words. */
    public static void putSector(ImageFile file, long offset, long... words) throws IOException {
        ByteBuffer sector = ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN);
        sector.asLongBuffer().put(words);
        file.write(offset, sector.putInt(508, checksum(sector, offset)));
    }

    /** Changes one word of a sector, which stays valid. */
    public static void putWord(ImageFile file, long offset, int word, long value) throws IOException {
        long[] words = sector(file, offset);
        words[word] = value;
        putSector(file, offset, words);
    }

    /** These words, and zeros up to a sector's 63. */
    public static long[] padded(long... words) {
        return Arrays.copyOf(words, 63);
    }

    public static void flipBit(ImageFile file, long offset) throws IOException {
        file.write(offset, ByteBuffer.wrap(new byte[] {(byte) (bytes(file, offset, 1)[0] ^ 1)}));
    }

    public static byte[] random(long seed, int length) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    public static int crc32c(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    public static void assertRefused(ThrowingCallable call, ImageException.Problem kind, String message) {
        assertThatExceptionOfType(ImageException.class)
                .isThrownBy(call)
                .withMessageContaining(message)
                .extracting(ImageException::kind)
                .isEqualTo(kind);
    }

    public static void assertDamaged(ThrowingCallable call, String message) {
        assertRefused(call, ImageException.Problem.DAMAGED, message);
    }

    private static int checksum(ByteBuffer sector, long offset) {
        return crc32c(sector.array(), 0, 508) ^ (int) (offset / 512);
    }
}
