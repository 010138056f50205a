package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps a mistyped name from destroying a file. Pipes and the like of /dev/null hold nothing, so they always pass. */
public final class Overwrite {
    /** A page's title may be a whole command line. */
    private static final int BEGINNING_BYTES = 1 << 20;

    private static final int S_IFMT = 0170000;
    private static final int S_IFBLK = 0060000;

    private Overwrite() {}

    /** Refuses a file that holds something and does not begin as {@code kind} does, and a place where none can be made. */
    public static void requireLike(Path file, Pattern beginning, String kind) throws IOException {
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null || Files.isDirectory(file)) {
            throw new IOException(file + " is a directory; give the name of a file");
        }
        if (!Files.isDirectory(directory)) {
            throw new NoSuchFileException(directory.toString());
        }
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                String start = new String(in.readNBytes(BEGINNING_BYTES), ISO_8859_1);
                if (!start.isEmpty() && !beginning.matcher(start).lookingAt()) {
                    throw new IOException(file + " exists and is not " + kind
                            + " as dreamdisk writes it; remove it or choose another name");
                }
            }
        } else if (Files.exists(file) && ((int) Files.getAttribute(file, "unix:mode") & S_IFMT) == S_IFBLK) {
            throw new IOException(file + " is a block device; give the name of a file");
        }
    }

    /** Refuses a file that the command also reads, under whatever name. */
    public static void requireNotAmong(Path file, List<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (Files.isRegularFile(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                throw new IllegalArgumentException(file + " is also an input of this command; choose another name");
            }
        }
    }
}
