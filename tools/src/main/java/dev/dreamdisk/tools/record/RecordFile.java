package dev.dreamdisk.tools.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.Overwrite;
import dev.dreamdisk.tools.trace.Operation;
import dev.dreamdisk.tools.trace.Request;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Writes requests in the format that {@code replay} knows as {@code record}. If the file cannot be written, the drive
 * serves on, and closing reports it. Thread-safe.
 */
public final class RecordFile implements RecordingExport.Sink, Closeable {
    private static final String TITLE = "# dreamdisk record ";

    private final Path path;
    private final Writer out;
    private final StringBuilder row = new StringBuilder();
    private @Nullable IOException failure;

    public RecordFile(Path path, long driveBytes, Compression compression) throws IOException {
        requireReplaceable(path);
        this.path = path;
        out = Files.newBufferedWriter(path, US_ASCII);
        out.write(TITLE + "1, drive of " + driveBytes + " bytes, " + RecordingExport.PAGE_BYTES
                + "-byte pages compressed by " + Json.word(compression)
                + "\ntime_ns,operation,offset,size,fua,stored\n");
    }

    /** Refuses to let a record take the place of anything but another record. */
    public static void requireReplaceable(Path path) throws IOException {
        Overwrite.requireLike(path, TITLE, "a record");
    }

    @Override
    public synchronized void take(Request request) {
        if (failure != null) {
            return;
        }
        row.setLength(0);
        row.append(request.timeNanos)
                .append(',')
                .append(Json.word(request.operation))
                .append(',')
                .append(request.offsetBytes)
                .append(',')
                .append(request.lengthBytes)
                .append(request.fua ? ",1," : ",0,");
        for (int index = 0; index < request.storedCount; index++) {
            row.append(index == 0 ? "" : " ").append(request.storedBytes[index]);
        }
        try {
            out.append(row.append('\n'));
            if (request.operation == Operation.FLUSH) {
                out.flush();
            }
        } catch (IOException refused) {
            failure = refused;
            LoggerFactory.getLogger(RecordFile.class).warn("The record {} stops here: {}", path, refused.getMessage());
        }
    }

    @Override
    public synchronized void close() throws IOException {
        try (out) {
            if (failure != null) {
                throw failure;
            }
        } catch (IOException refused) {
            throw new IOException(
                    "the record " + path + " is cut short (" + refused.getMessage() + "); the image is whole", refused);
        }
    }
}
