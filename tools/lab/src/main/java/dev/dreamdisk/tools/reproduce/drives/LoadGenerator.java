package dev.dreamdisk.tools.reproduce.drives;

import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.hfsl.api.Hint;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A drive without data under a load of fixed depth, in modelled time. */
public final class LoadGenerator {
    private final Drive drive;
    private final SplittableRandom random = new SplittableRandom(1);

    /** {@code words} are settings between spaces, like {@code profile=sata}. */
    public LoadGenerator(String words) throws IOException {
        drive = Drive.withoutData(pairs(words));
    }

    /** Parses {@code key=value} words. If a key is given twice, the later value counts. */
    public static Map<String, String> pairs(String words) {
        Map<String, String> given = new LinkedHashMap<>();
        Stream.of(words.strip().split(" +")).forEach(word -> given.put(word.split("=", 2)[0], word.split("=", 2)[1]));
        return given;
    }

    /** Fills the drive in order, and gives it a minute to fold its SLC cache. */
    public LoadGenerator filled() throws IOException {
        run(true, false, 1 << 20, 32, 1);
        drive.age(0, 60);
        return this;
    }

    /** Makes as many requests as cover this share of the drive, and returns what they took. */
    public DriveStats run(boolean write, boolean atRandom, int bytes, int depth, double share) throws IOException {
        drive.mark();
        drive.keepInFlight(depth);
        long places = drive.sizeBytes() / bytes;
        for (long request = 0; request < share * places; request++) {
            long offset = (atRandom ? random.nextLong(places) : request % places) * bytes;
            if (write) {
                drive.write(offset, bytes, Hint.NONE);
            } else {
                drive.read(offset, bytes);
            }
        }
        // Without power protection, this waits for what is still in the write cache.
        drive.flush();
        drive.finish();
        return drive.statsSinceMark();
    }
}
