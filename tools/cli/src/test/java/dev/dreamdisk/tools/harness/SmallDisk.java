package dev.dreamdisk.tools.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A tmpfs that a test can fill. */
public record SmallDisk(Path path) implements AutoCloseable {
    /** Mounts it as "small" in the directory. */
    public static SmallDisk mount(Path directory, String size) throws IOException, InterruptedException {
        Path path = Files.createDirectory(directory.resolve("small"));
        Result mounted = Shell.run(directory, "mount", "-t", "tmpfs", "-o", "size=" + size, "tmpfs", "small");
        Require.that(mounted.status() == 0, "mounting a tmpfs needs root");
        return new SmallDisk(path);
    }

    @Override
    public void close() throws IOException {
        try {
            Shell.run(path.getParent(), "umount", "small").ok();
        } catch (InterruptedException interrupt) {
            throw new IOException(interrupt);
        }
    }
}
