package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.drive.PageSizer;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.load.HashingStream;
import dev.dreamdisk.tools.trace.load.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** What the pages of a trace hold, which the trace does not say. Immutable. */
public interface PageData {
    /** The stored length of each page that a new drive with these settings writes. */
    IntSupplier lengths(Settings settings);

    /** Whether the sizes in a record are used instead of these. */
    default boolean yieldsToRecord() {
        return false;
    }

    /** Incompressible, so that no drive is flattered, except where a record has the sizes. */
    static PageData unknown() {
        return new PageData() {
            @Override
            public IntSupplier lengths(Settings settings) {
                return ofRatio(1).lengths(settings);
            }

            @Override
            public boolean yieldsToRecord() {
                return true;
            }
        };
    }

    static PageData ofRatio(double ratio) {
        if (!(ratio > 0 && ratio <= 1)) {
            throw new IllegalArgumentException(
                    "--ratio cannot be " + ratio + "; it is stored size over original size, above 0 and up to 1");
        }
        return settings -> {
            int bytes = (int) Math.round(ratio * (double) settings.bytes(Setting.MAP_UNIT));
            return () -> bytes;
        };
    }

    /** Pages compress as those in the file's first 64 MiB do. */
    static PageData ofSample(Path file) throws IOException {
        return ofSample(file, input -> {});
    }

    /** Pages compress as those in the file's first 64 MiB do. {@code used} is given a description of what was read. */
    static PageData ofSample(Path file, Consumer<Input> used) throws IOException {
        try (InputStream in = LineReader.openBytes(file)) {
            HashingStream hashing = new HashingStream(in);
            byte[] sample = hashing.readNBytes(64 << 20);
            if (sample.length < 16 << 10) {
                throw new IllegalArgumentException(
                        "the sample " + file + " has only " + sample.length + " bytes; give one of 16K or more");
            }
            used.accept(hashing.asInput(Input.Purpose.SAMPLE, file));
            return ofSample(sample);
        }
    }

    /** Each page compresses as a random page of the sample does. */
    static PageData ofSample(byte[] sample) {
        return settings -> {
            int pageBytes = (int) settings.bytes(Setting.MAP_UNIT);
            PageSizer sizer = new PageSizer(settings.compression(), pageBytes);
            int[] lengths = IntStream.range(0, sample.length / pageBytes)
                    .map(page ->
                            sizer.storedBytes(Arrays.copyOfRange(sample, page * pageBytes, (page + 1) * pageBytes)))
                    .toArray();
            SplittableRandom random = new SplittableRandom(settings.seed());
            return () -> lengths[random.nextInt(lengths.length)];
        };
    }
}
