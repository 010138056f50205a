package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** Small drives and data for them. */
public final class Drives {
    private Drives() {}

    /** A 512K drive of 2K pages, changed by words like {@code coding=bdc}. */
    public static Settings tiny(String changes) {
        return settings("size=512K page_size=2K channels=2 wordlines_per_block=4 reserved_blocks=8 journal_size=128K "
                + changes);
    }

    public static Settings settings(String words) {
        return Settings.stored(pairs(words));
    }

    public static Map<String, String> pairs(String words) {
        Map<String, String> map = new LinkedHashMap<>();
        for (String word : words.strip().split(" +")) {
            map.put(word.split("=")[0], word.split("=")[1]);
        }
        return map;
    }

    public static Hfsl inMemory(Settings settings) throws IOException {
        return Images.inMemory(settings, RunOptions.timeless());
    }

    /** Every page compresses to this share of itself. */
    public static Hfsl withoutData(String words, double ratio) throws IOException {
        Settings settings = settings(words);
        int bytes = (int) (ratio * settings.bytes(Setting.MAP_UNIT));
        return Images.withoutData(settings, RunOptions.timeless(), () -> bytes);
    }

    /**
     * A {@link #tiny} drive without data, whose pages compress to half. It has 256 pages of 4 sectors, 57 blocks of 8
     * pages, of which 9 are spare, and 512 sectors of PCM.
     */
    public static Hfsl tinyWithoutData(String changes) throws IOException {
        return tinyWithoutData(changes, () -> 0);
    }

    public static Hfsl tinyWithoutData(String changes, DoubleSupplier clockSeconds) throws IOException {
        return Images.withoutData(
                tiny(changes), new RunOptions(true, RunOptions.Pace.SERIAL, clockSeconds), () -> 1024);
    }

    /** Writes so many pages in one request. */
    public static void writePages(Hfsl drive, long first, int count, Hint hint) throws DriveException {
        drive.write(first * drive.pageBytes(), (long) count * drive.pageBytes(), null, null, hint, false);
    }

    public static Location locatePage(Hfsl drive, long page) throws DriveException {
        return drive.inspect().locate(page * drive.pageBytes());
    }

    public static ImageLayout layout(Settings settings) {
        return TableRegions.layout(DriveSpec.of(settings));
    }

    public static MemoryImage formatted(Settings settings) throws IOException {
        MemoryImage image = new MemoryImage();
        Images.format(image, settings);
        return image;
    }

    /** Each 2K is random for {@code randomShare} of its length, and zeros after that. */
    public static byte[] data(SplittableRandom random, int length, double randomShare) {
        byte[] data = new byte[length];
        random.nextBytes(data);
        for (int start = 0; start < length; start += 2048) {
            Arrays.fill(
                    data, Math.min(length, start + (int) (2048 * randomShare)), Math.min(length, start + 2048), (byte)
                            0);
        }
        return data;
    }

    public static void write(Hfsl drive, long offset, byte[] data) throws DriveException {
        drive.write(offset, data.length, ByteBuffer.wrap(data), null, Hint.NONE, false);
    }

    public static void writePage(Hfsl drive, long page) throws DriveException {
        drive.write(page * drive.pageBytes(), drive.pageBytes(), null, null, Hint.NONE, false);
    }

    public static byte[] read(Hfsl drive, long offset, int length) throws DriveException {
        byte[] data = new byte[length];
        drive.read(offset, length, ByteBuffer.wrap(data));
        return data;
    }

    public static byte[] readAll(Hfsl drive) throws DriveException {
        return read(drive, 0, (int) drive.sizeBytes());
    }

    public static int pages(Hfsl drive) {
        return (int) (drive.sizeBytes() / drive.pageBytes());
    }

    public static long count(Hfsl drive, Counter counter) throws DriveException {
        return drive.inspect().count(counter);
    }

    public static void assertClean(Hfsl drive) throws IOException {
        assertThat(drive.newChecker().run().findings()).isEmpty();
    }
}
