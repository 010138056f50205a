package dev.dreamdisk.tools.text;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/**
 * Writes a text file whole, or leaves what was there. A failure names it, which Java does only for one that cannot be
 * opened.
 */
public final class OutputFile {
    /** What goes into the file. */
    public interface Body {
        void writeTo(Writer out) throws IOException;
    }

    private OutputFile() {}

    public static void write(Path file, Body body) throws IOException {
        Path target = Files.isRegularFile(file) && !isStream(file) ? file.toRealPath() : file;
        if (!canBeReplaced(target)) {
            writeTo(file, file, body);
            return;
        }
        Path part = target.resolveSibling(".dreamdisk-" + UUID.randomUUID() + ".part");
        part.toFile().deleteOnExit();
        try {
            Files.createFile(part);
            if (Files.exists(target)) {
                Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(target));
            }
            writeTo(part, file, body);
            Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** Whether it names an open descriptor, whose file the shell holds and may go on writing to. */
    private static boolean isStream(Path file) {
        return file.toAbsolutePath().normalize().toString().matches("/dev/(std\\w+|fd/\\d+)|/proc/.*");
    }

    /** A device or a pipe is not this command's to replace, and neither is a file that is write-protected. */
    private static boolean canBeReplaced(Path file) {
        return Files.isWritable(file.toAbsolutePath().resolveSibling("."))
                && (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)
                        || (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.isWritable(file)));
    }

    private static void writeTo(Path file, Path named, Body body) throws IOException {
        Writer out = Files.newBufferedWriter(file);
        try (out) {
            body.writeTo(out);
        } catch (IOException failure) {
            throw new IOException(
                    "cannot write " + named + " (" + failure.getMessage()
                            + "); check that its disk has room, or choose another place",
                    failure);
        }
    }
}
