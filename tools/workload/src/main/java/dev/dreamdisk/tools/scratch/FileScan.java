package dev.dreamdisk.tools.scratch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a filesystem's files, and gives each the writes that fall in its extents. The file watcher's thread has
 * it while the command runs.
 */
final class FileScan {
    private final Path root;
    private final Filesystem filesystem;
    private final Recording recording;
    private final FileExtents fileExtents;

    /** The recording knows a file by its inode and generation, as it may be renamed. This has its latest path. */
    private final Map<String, String> paths = new HashMap<>();

    FileScan(Path root, Filesystem filesystem, Recording recording, FileExtents fileExtents) {
        this.root = root;
        this.filesystem = filesystem;
        this.recording = recording;
        this.fileExtents = fileExtents;
    }

    /** Finds the owners of these writes, which are packed as {@link Recording#unowned} returns them. */
    void attribute(long[] writes) {

        List<FileExtents.Chunk> chunks = filesystem == Filesystem.BTRFS
                ? fileExtents.chunks(root)
                : List.of(new FileExtents.Chunk(0, 0, Long.MAX_VALUE, true));
        try {
            Files.walkFileTree(root, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                    attribute(directory, attributes, chunks, writes);
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    if (attributes.isRegularFile() && !file.endsWith(Scratch.FILLER)) {
                        attribute(file, attributes, chunks, writes);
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

    /** Ends the scanning. Files that had one path become one. */
    void nameFiles() {
        recording.renameFiles(identity -> Objects.requireNonNull(paths.get(identity)));
    }

    private void attribute(Path file, BasicFileAttributes attributes, List<FileExtents.Chunk> chunks, long[] writes) {
        FileExtents.FileMap layout = fileExtents.layout(file);
        String identity = attributes.fileKey() + "/" + layout.generation();
        paths.put(identity, root.relativize(file).toString());
        for (FileExtents.Extent extent : layout.extents()) {
            for (FileExtents.Chunk chunk : chunks) {
                long within = extent.page() - chunk.logicalPage();
                if (within < 0 || within >= chunk.pages()) {
                    continue;
                }
                long start = chunk.page() + within;
                int found = Arrays.binarySearch(writes, start << 32);
                for (int at = found < 0 ? ~found : found;
                        at < writes.length && writes[at] >> 32 < start + extent.pages();
                        at++) {
                    if (attributes.isDirectory()) {
                        recording.attribute((int) writes[at], Recording.METADATA);
                    } else {
                        recording.attribute((int) writes[at], identity, extent.filePage() + (writes[at] >> 32) - start);
                    }
                }
            }
        }
    }
}
