package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.nio.file.Path;

/** What a sparse file takes in its filesystem, which Java cannot read. */
public final class FileSpace {
    private static final int STAT_BLOCK_BYTES = 512;

    private FileSpace() {}

    public static long allocatedBytes(Path file) throws IOException {
        SystemCommand stat = SystemCommand.run("stat", "-L", "-c", "%b", "--", file.toString());
        if (!stat.succeeded() || !stat.output().matches("[0-9]+")) {
            throw new IOException("cannot measure " + file + " (" + stat.output() + "); install GNU coreutils");
        }
        return Long.parseLong(stat.output()) * STAT_BLOCK_BYTES;
    }
}
