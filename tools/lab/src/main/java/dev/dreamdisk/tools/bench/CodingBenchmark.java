package dev.dreamdisk.tools.bench;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A whole wordline: scrambling, zones, out-of-band cells and, when coding, counting the levels. The bytes rows are MB/s of payload. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 16, time = 250, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class CodingBenchmark {
    private static final WordlineShape SHAPE = new WordlineShape(4096, 2);
    private static final int METADATA_BYTES = 596;

    @Param({"DREAM2", "SHAPED"})
    public Coding coding = Coding.DREAM2;

    @Param({"0.5", "0.7"})
    public double ratio;

    private final WordlineCodec codec = new WordlineCodec(SHAPE);
    private final Cells cells = new Cells(SHAPE);
    private final byte[] payload = new byte[SHAPE.payloadBytes() + WordlineShape.SLACK_BYTES];
    private final long[] levels = new long[4];
    private int payloadBytes;
    private long cycle;

    /** What JMH reports beside the wordlines. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Coded {
        public long bytes;
    }

    @Setup
    public void codeOnce() {
        payloadBytes = (int) (ratio * SHAPE.payloadBytes());
        encode(new Coded());
    }

    @Benchmark
    public long[] encode(Coded coded) {
        codec.encodeUser(coding, payload, payloadBytes, payloadBytes / 2, 1, ++cycle, cells);
        codec.encodeOob(payload, METADATA_BYTES, 1, cycle, cells);
        cells.countLevels(levels);
        coded.bytes += payloadBytes;
        return levels;
    }

    @Benchmark
    public byte[] decode(Coded coded) {
        codec.decodeOob(cells, 1, cycle, payload);
        codec.decodeUser(cells, 1, cycle, 0, payloadBytes, payload);
        coded.bytes += payloadBytes;
        return payload;
    }
}
