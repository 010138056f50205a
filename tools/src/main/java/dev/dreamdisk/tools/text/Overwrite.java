package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Keeps a mistyped name from destroying a file. */
public final class Overwrite {
    private Overwrite() {}

    /** Refuses a file that exists and does not begin as {@code kind} does, and a place where none can be made. */
    public static void requireLike(Path file, String beginning, String kind) throws IOException {
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null || Files.isDirectory(file)) {
            throw new IOException(file + " is a directory; give the name of a file");
        }
        if (!Files.isDirectory(directory)) {
            throw new NoSuchFileException(directory.toString());
        }
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                String start = new String(in.readNBytes(beginning.length()), ISO_8859_1);
                if (!start.isEmpty() && !start.equalsIgnoreCase(beginning)) {
                    throw new IOException(file + " exists and is not " + kind + "; remove it or choose another name");
                }
            }
        }
    }
}
