package dev.dreamdisk.tools.scratch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Goes through a filesystem's files, and gives each the writes that fall in its extents. One thread at a time owns it. */
final class FileScan {
    private final Path root;
    private final Filesystem filesystem;
    private final Recording recording;
    private final Ioctls ioctls;

    FileScan(Path root, Filesystem filesystem, Recording recording, Ioctls ioctls) {
        this.root = root;
        this.filesystem = filesystem;
        this.recording = recording;
        this.ioctls = ioctls;
    }

    /** {@code writes} are as {@link Recording#unowned} gives them. */
    void attribute(long[] writes) {
        if (writes.length == 0) {
            return;
        }
        List<Ioctls.Chunk> chunks = filesystem == Filesystem.BTRFS
                ? ioctls.chunks(root)
                : List.of(new Ioctls.Chunk(0, 0, Long.MAX_VALUE, true));
        try {
            Files.walkFileTree(root, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                    attribute(directory, true, chunks, writes);
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    if (attributes.isRegularFile() && !file.endsWith(Scratch.FILLER)) {
                        attribute(file, false, chunks, writes);
                    }
                    return FileVisitResult.CONTINUE;
                }

                // The command deletes files and directories meanwhile.
                @Override
                public FileVisitResult visitFileFailed(Path file, IOException gone) {
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException gone) {
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private void attribute(Path file, boolean directory, List<Ioctls.Chunk> chunks, long[] writes) {
        String name = root.relativize(file).toString();
        for (Ioctls.Extent extent : ioctls.extents(file)) {
            for (Ioctls.Chunk chunk : chunks) {
                long within = extent.page() - chunk.logicalPage();
                if (within < 0 || within >= chunk.pages()) {
                    continue;
                }
                long start = chunk.page() + within;
                int found = Arrays.binarySearch(writes, start << 32);
                for (int at = found < 0 ? ~found : found;
                        at < writes.length && writes[at] >> 32 < start + extent.pages();
                        at++) {
                    if (directory) {
                        recording.attribute((int) writes[at], Recording.METADATA);
                    } else {
                        recording.attribute((int) writes[at], name, extent.filePage() + (writes[at] >> 32) - start);
                    }
                }
            }
        }
    }
}
