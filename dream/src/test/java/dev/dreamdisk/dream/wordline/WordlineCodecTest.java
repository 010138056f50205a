package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WordlineCodecTest {
    @Property(tries = 3000, seed = "1")
    void anyPayloadComesBack(@ForAll Coding coding, @ForAll long seed) {
        Random random = new Random(seed);
        WordlineShape shape =
                new WordlineShape(2048 << random.nextInt(4), coding == Coding.PLAIN ? 1 + random.nextInt(2) : 2);
        byte[] payload = new byte[shape.payloadBytes() + WordlineShape.SLACK_BYTES];
        Arrays.fill(payload, (byte) -random.nextInt(2));
        if (random.nextInt(4) > 0) {
            random.nextBytes(payload);
        }
        int bytes = random.nextInt(4) == 0
                ? shape.payloadBytes() - random.nextInt(40)
                : random.nextInt(shape.payloadBytes());
        int metadataBytes = random.nextInt(shape.maxMetadataBytes() + 1);
        int split = random.nextInt(bytes + 1);
        long cycle = random.nextInt(100_000);
        Cells cells = new Cells(shape);
        WordlineCodec writer = new WordlineCodec(shape);
        writer.encodeUser(coding, payload, bytes, split, seed, cycle, cells);
        writer.encodeOob(payload, metadataBytes, seed, cycle, cells);

        WordlineCodec reader = new WordlineCodec(shape);
        byte[] decoded = new byte[payload.length];
        assertThat(reader.decodeOob(cells, seed, cycle, decoded)).isEqualTo(metadataBytes);
        assertThat(Arrays.mismatch(decoded, 0, metadataBytes, payload, 0, metadataBytes))
                .isEqualTo(-1);
        decoded = new byte[payload.length];
        reader.decodeUser(cells, seed, cycle, split, bytes, decoded);
        reader.decodeUser(cells, seed, cycle, 0, split, decoded);
        assertThat(Arrays.mismatch(decoded, 0, bytes, payload, 0, bytes)).isEqualTo(-1);
        assertThat(reader.zones().stream().mapToInt(Zone::cells).sum()).isEqualTo(shape.planeWords() * Long.SIZE);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 11 11",
        "0, 11 10",
        "11, 11 11",
        "10, 11 10",
        "01, 10 11",
        "00, 10 10",
        "011, 11 11",
        "010, 11 10",
        "001, 10 11",
        "000, 10 10",
        "111, 11 00",
        "101, 00 11",
        "110, 10 00",
        "100, 00 10"
    })
    void dream2IsTable1OfThePaper(String bits, String voltages) {
        Workspace work = new Workspace(2, 2);
        Arrays.setAll(work.stream, i -> i < bits.length() ? bits.charAt(i) - '0' : 0);
        Dream2Code.INSTANCE.encodeZone(bits.length(), work, 0, 0, 2);
        assertThat("" + (work.msb[0] & 1) + (work.lsb[0] & 1) + " " + (work.msb[1] & 1) + (work.lsb[1] & 1))
                .isEqualTo(voltages);
    }

    @ParameterizedTest
    @CsvSource({"2, 5", "1, 6"})
    void underAnotherKeyOrCycleTheTrailerIsNonsenseAndNothingIsDecoded(long key, long cycle) {
        Coded coded = new Coded();
        Cells cells = coded.encode(Coding.DREAM2, 0.5, 5);
        assertThat(coded.codec.payloadBytes()).isEqualTo(4096);

        byte[] decoded = new byte[coded.payload.length];
        assertThat(coded.codec.decodeOob(cells, key, cycle, decoded)).isEqualTo(-1);
        coded.codec.decodeUser(cells, key, cycle, 0, 4096, decoded);
        assertThat(decoded).isEqualTo(new byte[decoded.length]);
        assertThat(coded.codec.payloadBytes()).isZero();
        assertThat(coded.codec.zones()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Coding.class)
    void aRangeIsRestoredWithAtMostSevenBytesOnEachSide(Coding coding) {
        Coded coded = new Coded();
        Cells cells = coded.encode(coding, 0.8, 5);
        for (int from = 1; from < 6000; from += 1000) {
            WordlineCodec reader = new WordlineCodec(Coded.SHAPE);
            reader.decodeOob(cells, 1, 5, new byte[coded.payload.length]);
            byte[] decoded = new byte[coded.payload.length];
            reader.decodeUser(cells, 1, 5, from, from + 500, decoded);

            byte[] expected = new byte[decoded.length];
            System.arraycopy(coded.payload, from - 1, expected, from - 1, 504);
            assertThat(decoded).as("from %d", from).isEqualTo(expected);
        }
    }

    @Test
    void shapingFallsBackToDreamWhereItDoesNotFit() {
        Coded coded = new Coded();
        Set<Coding> used = new HashSet<>();
        byte[] decoded = new byte[coded.payload.length];
        int userCells = Coded.SHAPE.userWords() * Long.SIZE;
        for (int bytes = 4096; bytes <= 8192; bytes += 64) {
            // Cells at the lowest level take the fewest bits. Bits that ask for them at the very end cannot all fit.
            Cells cells = coded.encode(Coding.SHAPED, bytes / 8192.0, 0);
            IntStream.range(userCells - 4 * Long.SIZE, userCells).forEach(cell -> cells.setLevel(cell, 0));
            coded.codec.decodeUser(cells, 1, 0, 0, bytes, coded.payload);
            coded.encode(Coding.SHAPED, bytes / 8192.0, 0);
            used.add(coded.codec.coding());
            if (coded.codec.coding() != Coding.SHAPED) {
                coded.codec.decodeUser(coded.cells, 1, 0, 0, bytes, decoded);
                assertThat(Arrays.mismatch(decoded, 0, bytes, coded.payload, 0, bytes))
                        .isEqualTo(-1);
            }
        }
        assertThat(used).containsExactlyInAnyOrder(Coding.SHAPED, Coding.DREAM8);
    }
}
