package dev.dreamdisk.tools.trace.unit;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Traces;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One workload, written in many units, is read in those units or refused with them among the readings. */
class EvidenceTest {
    /** In each row T is the time, O the offset and S the size. The clock starts at so many seconds. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            T 0 O S 0                    | 0          | ms | 3 | sectors | sectors
            T 0 O S 0                    | 0          | ns | 0 | sectors | sectors
            T 0 O S 0                    | 0          | ms | 3 | bytes   | bytes
            T 0 O S 0                    | 0          | ms | 3 | sectors | bytes
            T 0 O S 0                    | 1700000000 | s  | 0 | sectors | sectors
            0,O,S,w,T                    | 0          | s  | 6 | sectors | bytes
            time,op,offset,size/T,w,O,S  | 0          | s  | 6 | bytes   | bytes
            time,op,offset,size/T,w,O,S  | 0          | s  | 3 | sectors | sectors
            time,op,offset,size/T,w,O,S  | 1700000000 | us | 0 | sectors | bytes
            time,op,offset,size/T,w,O,S  | 1700000000 | ms | 0 | 4K      | bytes
            time,op,offset,size/T,w,O,S  | 900000     | ns | 0 | bytes   | bytes
            """)
    void evidenceThatPointsOneWayDecides(
            String shape, long start, String time, int decimals, String offset, String size) throws IOException {
        assertThat(read(trace(shape, start, time, decimals, offset, size)).units())
                .isEqualTo(units(time, offset, size));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            T 0 O S 0                    | 0  | ms | 0 | sectors | sectors | time=ms
            T 0 O S 0                    | 0  | us | 0 | bytes   | bytes   | time=us
            0,O,S,w,T                    | 0  | us | 0 | sectors | bytes   | time=us
            0,O,S,w,T                    | 0  | s  | 6 | bytes   | bytes   | offset=bytes
            0,O,S,w,T                    | 0  | s  | 6 | sectors | sectors | size=sectors
            time,op,offset,size/T,w,O,S  | 0  | us | 0 | bytes   | bytes   | time=us
            time,op,offset,size/T,w,O,S  | 0  | ms | 0 | bytes   | bytes   | time=ms
            time,op,offset,size/T,w,O,S  | 0  | ms | 3 | bytes   | bytes   | time=ms
            time,op,offset,size/T,w,O,S  | 0  | ms | 6 | bytes   | bytes   | time=ms
            time,op,offset,size/T,w,O,S  | 0  | s  | 0 | bytes   | bytes   | time=s
            time,op,offset,size/T,w,O,S  | 1500000 | ns | 0 | bytes | bytes | time=ns
            time,op,offset,size/T,w,O,S  | 60 | ns | 0 | bytes   | bytes   | time=ns
            time,op,offset,size/T,w,O,S  | 0  | s  | 6 | 4K      | 4K      | size=4K
            time,op,lba,size/T,w,O,S     | 0  | s  | 6 | 4K      | bytes   | offset=4K
            """)
    void splitEvidenceIsRefusedWithAnOptionThatSettlesIt(
            String shape, long start, String time, int decimals, String offset, String size, String option)
            throws IOException {
        String trace = trace(shape, start, time, decimals, offset, size);
        assertThatIOException()
                .isThrownBy(() -> read(trace))
                .withMessageContainingAll("could be in", "--units " + option);
        assertThat(read(trace, "--units " + option).units()).isEqualTo(units(time, offset, size));
    }

    @ParameterizedTest
    @CsvSource({"20", "2", "0.02"})
    void theDigitsOfAFloatAreNoEvidenceOfSeconds(double meanGap) {
        Traces.assertRefused(floats(meanGap), 2, "--units time=s or --units time=ms");
    }

    @Test
    void floatsThatAreTooCloseForAnyOtherUnitAreSeconds() throws IOException {
        assertThat(read(floats(0.0002)).units()).isEqualTo(units("s", "bytes", "bytes"));
    }

    private static String floats(double meanGap) {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("time,op,offset,size\n");
        double time = 1;
        for (int row = 0; row < 100; row++) {
            time -= meanGap * Math.log(random.nextDouble());
            text.append(time + ",W,0,4096\n");
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({"blocks", "size"})
    void smallSizesAtUnalignedBlocksMayCountPages(String size) throws IOException {
        StringBuilder text = new StringBuilder("op,lba," + size + "\n");
        for (int row = 0; row < 40; row++) {
            text.append("W," + 1237 * row % 9973 + "," + (row % 4 == 0 ? 16 : 1) + "\n");
        }
        String trace = text.toString();
        Traces.assertRefused(trace, 2, "--units size=sectors or --units size=4K");
        Traces.assertRefused(trace, 2, "--units offset=sectors or --units offset=4K", "--units size=4K");
        assertThat(read(trace, "--units size=4K,offset=4K").units()).isEqualTo(new TraceUnits(0, 4096, 4096));
        assertThat(read(trace, "--units size=sectors").units()).isEqualTo(new TraceUnits(0, 512, 512));
    }

    @Test
    void aRefusalSaysWhatEachReadingWouldMean() {
        assertThatIOException()
                .isThrownBy(() -> read("0.5 0 2048 1024 0\n1.5 0 8192 1024 0\n"))
                .withMessage("t, line 1: the sizes could be in bytes (typically 1 KiB) or 512-byte sectors (typically"
                        + " 512 KiB); add --units size=bytes or --units size=sectors");
    }

    @Test
    void aStatedUnitThatMakesEveryGapYearsIsRefused() {
        String trace = trace("time (s),op,offset,size/T,w,O,S", 0, "ns", 0, "bytes", "bytes")
                .replace(",w", "000,w");
        assertThatIOException().isThrownBy(() -> read(trace)).withMessageContainingAll("years long", "--units time=");
    }

    /** 100 writes of 4 to 64 KiB, about 5 ms apart, a third of them sequential. */
    private static String trace(
            String shape, long startSeconds, String time, int decimals, String offset, String size) {
        TraceUnits units = units(time, offset, size);
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text =
                new StringBuilder(shape.substring(0, shape.indexOf('/') + 1).replace('/', '\n'));
        long nanos = startSeconds * 1_000_000_000;
        long end = 0;
        for (int row = 0; row < 100; row++) {
            nanos += (long) (-5e6 * Math.log(random.nextDouble())) * (decimals == 0 && time.equals("s") ? 100 : 1);
            long at = random.nextInt(3) == 0 ? end : 4096L * random.nextInt(1 << 20);
            end = at + (4096L << random.nextInt(5));
            BigDecimal stamp = BigDecimal.valueOf(nanos)
                    .divide(BigDecimal.valueOf(units.timeNanos()), decimals, RoundingMode.DOWN);
            text.append(shape.substring(shape.indexOf('/') + 1)
                            .replace("T", stamp.toPlainString())
                            .replace("O", String.valueOf(at / units.offsetBytes()))
                            .replace("S", String.valueOf((end - at) / units.sizeBytes())))
                    .append('\n');
        }
        return text.toString();
    }

    private static TraceUnits units(String time, String offset, String size) {
        Map<String, Integer> counts = Map.of(
                "s", 1_000_000_000, "ms", 1_000_000, "us", 1000, "ns", 1, "bytes", 1, "sectors", 512, "4K", 4096);
        return new TraceUnits(counts.get(time), counts.get(offset), counts.get(size));
    }

    @Test
    void largeSequentialWritesAreNotTakenForBytes() throws IOException {
        String tencent = "1538323200,O,S,1,7\n";
        assertThat(read(sequential(tencent, 2048, 512, 1024, 8192)).requests())
                .startsWith("write 0:1048576+262144 @0", "write 0:1310720+524288 @0");
        assertThat(read(sequential("0.5 0 O S 0\n", 63, 8192)).requests()).startsWith("write 0:32256+4194304 @0");
        for (String split :
                List.of(sequential(tencent, 2048, 8192), sequential("0.5 0 O S 0\n", 2048, 512, 1024, 8192))) {
            Traces.assertRefused(split, 1, "--units size=bytes or --units size=sectors");
        }
    }

    private static String sequential(String row, long start, int... sizes) {
        StringBuilder text = new StringBuilder();
        long offset = start;
        for (int index = 0; index < 30; index++) {
            int size = sizes[index % sizes.length];
            text.append(row.replace("O", String.valueOf(offset)).replace("S", String.valueOf(size)));
            offset += size;
        }
        return text.toString();
    }
}
