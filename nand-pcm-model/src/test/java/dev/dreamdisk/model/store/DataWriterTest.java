package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.CachedImage;
import dev.dreamdisk.model.image.ExtentArea;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataWriterTest {
    private static final int AREA = 10_000;

    private final CachedImage file = new CachedImage();
    private final JournalRecords records = new JournalRecords();
    private final DataWriter writer = writerOf(new ExtentArea(3 << 17, AREA, 1, 0, 0));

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
        assertThat(file.calls).containsExactly("write 10080+2208", "write 10200+2088");
        assertThat(Raw.bytes(file, 10_080, 24)).isEqualTo(joined);
        assertThat(Arrays.copyOf(records.words(), records.size()))
                .containsExactly(Stored.guardRecord(joined), 10_080, Stored.guardRecord(apart), 10_200);
        assertThat(writer.pool().unsyncedBytes()).isEqualTo(32);
    }

    /** The guard is of the data alone, as a later write may fill the rest of the page. */
    @ParameterizedTest
    @CsvSource({"4096, 4016", "9000, 4016", "4095, 16"})
    void aWriteIsFilledUpToAPageOfTheHostOnlyWithinItsExtent(int extentBytes, int written) throws IOException {
        file.write(8192, ByteBuffer.wrap(data));
        file.calls.clear();
        DataWriter area = writerOf(new ExtentArea(extentBytes, 8192, 2, 0, 0));
        area.write(80, data, 80, 16);
        area.drain();

        assertThat(file.calls).containsExactly("write 8272+" + written);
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
        assertThat(file.calls).containsExactly("write 10000+264432", "write 272144+2288");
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
        DataWriter area = writerOf(new ExtentArea(1 << 16, 8192, 1, 0, 0));
        area.punch(1, 3 * 4096);
        area.punch(4096, 4096);
        assertThat(area.punch(1, 8190)).isTrue();
        assertThat(file.calls).containsExactly("punch 12288+8192", "punch 12288+4096");
    }

    @Test
    void eachExtentHasAWriteAndAGuardOfItsOwn() throws IOException {
        DataWriter area = writerOf(new ExtentArea(4096, 8192, 2, 1 << 20, 1));
        for (int extent = 0; extent < 3; extent++) {
            area.write(extent * 4096, data, 0, 4096);
        }
        area.drain();
        assertThat(file.calls).containsExactly("write 8192+4096", "write 12288+4096", "write 1048576+4096");
        assertThat(records.size()).isEqualTo(6);
    }

    private DataWriter writerOf(ExtentArea area) {
        Journal journal =
                new Journal(new SectorIo(file), new ImageLayout(List.of(), 0, Extents.NONE, Extents.NONE, 0), 0);
        return new DataWriter(file, records, new ExtentPool(area, new SyncTracker(file, journal), records));
    }
}
