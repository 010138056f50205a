package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.CachedImage;
import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataWriterTest {
    private static final int AREA = 10_000;

    private final CachedImage file = new CachedImage();
    private final JournalRecords records = new JournalRecords();
    private final DataWriter writer = new DataWriter(file, records, AREA);
    private final byte[] data = Raw.random(1, 128 << 10);

    @Test
    void neighbouringWritesBecomeOneWithOneGuard() throws IOException {
        writer.write(80, data, 0, 16);
        writer.write(96, data, 16, 8);
        writer.write(200, data, 24, 8);
        writer.drain();
        writer.drain();

        byte[] joined = Arrays.copyOf(data, 24);
        byte[] apart = Arrays.copyOfRange(data, 24, 32);
        assertThat(file.calls).containsExactly("write 10080+24", "write 10200+8");
        assertThat(Raw.bytes(file, 10_080, 24)).isEqualTo(joined);
        assertThat(Arrays.copyOf(records.words(), records.size()))
                .containsExactly(Stored.guardRecord(joined), 10_080, Stored.guardRecord(apart), 10_200);
        assertThat(writer.writtenBytes()).isEqualTo(32);
    }

    /** The guard is of the data alone, as a later write may fill the rest of the page. */
    @ParameterizedTest
    @CsvSource({"4096, 4016", "9000, 4016", "4095, 16"})
    void aWriteIsFilledUpToAPageOfTheHostOnlyOverUnusedBytes(int unusedEnd, int written) throws IOException {
        file.write(8192, ByteBuffer.wrap(data));
        file.calls.clear();
        DataWriter area = new DataWriter(file, records, 8192);
        area.write(80, data, 80, 16);
        area.noteUnusedUpTo(unusedEnd);
        area.write(0, data, 0, 8);
        area.drain();

        assertThat(file.calls).containsExactly("write 8272+" + written, "write 8192+8");
        assertThat(records.words()).startsWith(Stored.guardRecord(Arrays.copyOfRange(data, 80, 96)), 8272);
        Arrays.fill(data, 96, 80 + written, (byte) 0);
        assertThat(Raw.bytes(file, 8192, 9000)).isEqualTo(Arrays.copyOf(data, 9000));
    }

    @Test
    void wordsAreStoredLittleEndian() throws IOException {
        writer.write(0, new long[] {0x0807060504030201L});
        writer.write(8, new long[] {9});
        assertThat(Stored.read(writer, 0, 10)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 0);
    }

    @Test
    void aRunEndsAt256KiB() throws IOException {
        writer.write(0, data, 0, data.length);
        writer.write(data.length, data, 0, data.length);
        writer.write(2L * data.length, data, 0, 8);
        writer.drain();
        assertThat(file.calls).containsExactly("write 10000+262144", "write 272144+8");
    }

    @ParameterizedTest
    @CsvSource({"72, false", "73, true", "95, true", "96, false"})
    void aReadSeesPendingBytesAndOtherwiseLeavesThemPending(int offset, boolean overlaps) throws IOException {
        file.write(AREA, ByteBuffer.allocate(200));
        file.calls.clear();
        writer.write(80, data, 0, 16);

        byte[] area = ByteBuffer.allocate(200).put(80, data, 0, 16).array();
        assertThat(Stored.read(writer, offset, 8)).isEqualTo(Arrays.copyOfRange(area, offset, offset + 8));
        assertThat(file.calls).hasSize(overlaps ? 1 : 0);
    }

    @Test
    void onlyWholePagesOfTheHostArePunched() throws IOException {
        DataWriter area = new DataWriter(file, records, 8192);
        area.punch(1, 3 * 4096);
        area.punch(4096, 4096);
        assertThat(area.punch(1, 8190)).isTrue();
        assertThat(file.calls).containsExactly("punch 12288+8192", "punch 12288+4096");
    }
}
