package dev.dreamdisk.tools.text;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a text file so that a failure names it, which Java does only for one that cannot be opened. */
public final class OutputFile {
    /** What goes into the file. */
    public interface Body {
        void writeTo(Writer out) throws IOException;
    }

    private OutputFile() {}

    public static void write(Path file, Body body) throws IOException {
        Writer out = Files.newBufferedWriter(file);
        try (out) {
            body.writeTo(out);
        } catch (IOException failure) {
            throw new IOException(
                    "cannot write " + file + " (" + failure.getMessage()
                            + "); check that its disk has room, or choose another place",
                    failure);
        }
    }
}
