package dev.dreamdisk.tools.control;

import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** What commands do to a drive. A refused argument is an {@link IllegalArgumentException}. */
public interface Control extends Closeable {
    /** Asks the image's server if it has one, and otherwise opens the image. */
    static Control open(Path image, boolean writable) throws IOException {
        Control remote = RemoteControl.connect(image);
        return remote != null ? remote : LocalControl.stopped(Images.open(image, RunOptions.stopped(writable)));
    }

    DriveStatus status() throws IOException;

    Location locate(long offset) throws IOException;

    WordlineInfo wordline(long index) throws IOException;

    /** Changes settings, and returns all of them as they are afterwards. */
    Map<String, String> set(Map<String, String> changes) throws IOException;

    void age(long cycles, double idleSeconds) throws IOException;

    void mark() throws IOException;

    FaultControl faults();

    /**
     * Tracks changes to the image for a live copy. The caller makes the copy, so no server writes to a path that a
     * client names.
     */
    ChangeWatch watch();

    /** Verifies the image. {@code progress} is given the share that is done. */
    CheckReport check(java.util.function.DoubleConsumer progress) throws IOException;
}
