package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.Raw;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The metadata table of docs/development/image-format.md. */
class WordlineHeaderTest {
    private static final long KEY = 0x1111_2222_3333_4444L;

    /** After the checksum: slots and flags, then for each slot its page, bytes, format, checksum and lost sectors. */
    private static final String TWO_SLOTS =
            "02 01  04030201 0040 41 0d0c0b0a 01000080  07000000 0900 02 ffffffff 00000000";

    private final byte[] metadata = new byte[1000];
    private final WordlineHeader header = new WordlineHeader(metadata);
    private final WordlineContent content = new WordlineContent(0);

    @Test
    void itIsWrittenAsTheFormatSays() {
        content.add(0x01020304, 16_384, 65, 0x0A0B0C0D, 0x80000001);
        content.add(7, 9, 2, -1, 0);
        header.write(content, true, KEY);
        assertThat(Arrays.copyOf(metadata, 36)).isEqualTo(sealed(TWO_SLOTS));

        header.write(content, false, KEY);
        assertThat(metadata[5]).isZero();
        assertThat(header.realParity()).isFalse();
    }

    @Test
    void itIsReadAsTheFormatSays() {
        ByteBuffer.wrap(metadata).put(sealed(TWO_SLOTS));
        content.add(1, 1, 1, 1, 1);
        assertThat(header.read(36, 16_393, KEY, content)).isTrue();
        assertThat(header.realParity()).isTrue();
        assertThat(content.slots()).isEqualTo(2);
        assertThat(record(0)).containsExactly(0x01020304, 0, 16_384, 65, 0x0A0B0C0D, 0x80000001);
        assertThat(record(1)).containsExactly(7, 16_384, 9, 2, -1, 0);
    }

    @Test
    void itIsRefusedUnderAnotherKeyOrIfItClaimsMoreThanTheCellsHold() {
        ByteBuffer.wrap(metadata).put(sealed(TWO_SLOTS));
        assertThat(header.read(36, 16_393, KEY + 1, content)).isFalse();
        assertThat(header.read(35, 16_393, KEY, content)).isFalse();
        assertThat(header.read(36, 16_392, KEY, content)).isFalse();
    }

    @Test
    void itIsRefusedIfAnyByteIsWrong() {
        for (int at = 0; at < 36; at++) {
            ByteBuffer.wrap(metadata).put(sealed(TWO_SLOTS));
            metadata[at] ^= 1;
            assertThat(header.read(300, 32_768, KEY, content)).as("byte %d", at).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, true", "64, true", "65, false"})
    void itHasFromOneTo64Slots(int slots, boolean whole) {
        ByteBuffer.wrap(metadata).put(sealed("%02x 00".formatted(slots) + "00".repeat(15 * slots)));
        assertThat(header.read(1000, 0, KEY, content)).isEqualTo(whole);
    }

    private int[] record(int slot) {
        return new int[] {
            content.tag(slot),
            content.offset(slot),
            content.bytes(slot),
            content.format(slot),
            content.checksum(slot),
            content.lostSectors(slot)
        };
    }

    private static byte[] sealed(String hex) {
        byte[] rest = HexFormat.of().parseHex(hex.replace(" ", ""));
        return ByteBuffer.allocate(4 + rest.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(Raw.crc32c(rest, 0, rest.length) ^ 0x3333_4444)
                .put(rest)
                .array();
    }
}
