package dev.dreamdisk.tools.record;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.model.image.PrivateFile;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Adds requests to a file in the format that {@code replay} knows as {@code record}. If the file cannot be written, the
 * drive serves on, and closing reports it. Thread-safe.
 */
public final class RecordFile implements RecordingExport.Sink, Closeable {
    /** Reads wait for this much, or for the next change, as they end no batch with a commit. */
    private static final int BUFFER_CHARS = 1 << 16;

    private final Path path;
    private final Writer out;
    private final Compression compression;
    private final long startNanos;
    private final StringBuilder rows = new StringBuilder();
    private Supplier<DiskLayout> layouts = () -> DiskLayout.EMPTY;
    private DiskLayout noted = DiskLayout.EMPTY;
    private @Nullable IOException failure;

    /** Goes on with the record at this path, or begins one whose pages are compressed by {@code ifNew}. */
    public RecordFile(Path path, DriveAtStart drive, Compression ifNew) throws IOException {
        this.path = path;
        EarlierRecord earlier = EarlierRecord.read(path, drive);
        FileChannel file = FileChannel.open(path, Set.of(CREATE, APPEND), PrivateFile.attributes(path));
        try {
            if (Files.isRegularFile(path)) {
                if (file.tryLock() == null) {
                    throw new IOException(path + " is being written by another server; give each drive its own record");
                }
                file.truncate(earlier == null ? 0 : earlier.wholeBytes());
            }
        } catch (IOException refused) {
            file.close();
            throw refused;
        }
        out = Channels.newWriter(file, US_ASCII);
        compression = earlier == null ? ifNew : earlier.compression();
        // The drive's clock also stands still while it is not served.
        startNanos = earlier == null ? 0 : earlier.lastNanos();
        if (earlier == null) {
            rows.append("# dreamdisk record 1, drive of " + drive.sizeBytes() + " bytes, " + RecordingExport.PAGE_BYTES
                    + "-byte pages compressed by " + Human.word(compression)
                    + "\ntime_ns,operation,offset,size,fua,stored\n");
            if (drive.blank()) {
                rows.append("# the drive was blank when this record began\n");
            }
        } else if (earlier.lacksLineEnd()) {
            rows.append('\n');
        }
        commit();
    }

    /** Refuses a file that is neither empty nor a record of this drive. It changes nothing. */
    public static void check(Path path, DriveAtStart drive) throws IOException {
        EarlierRecord.read(path, drive);
    }

    /** What the sizes of pages are to be measured with, as the file's first line says. */
    public Compression compression() {
        return compression;
    }

    /** Has each layout that the drive learns noted before the next request. The ring's thread asks for it. */
    public synchronized void follow(Supplier<DiskLayout> drive) {
        layouts = drive;
    }

    @Override
    public synchronized void take(TraceRequest request) {
        noteLayout(layouts.get());
        rows.append(startNanos + request.timeNanos)
                .append(',')
                .append(Human.word(request.operation))
                .append(',')
                .append(request.offsetBytes)
                .append(',')
                .append(request.lengthBytes)
                .append(request.fua ? ",1," : ",0,");
        for (int index = 0; index < request.storedCount; index++) {
            rows.append(index == 0 ? "" : " ").append(request.storedBytes[index]);
        }
        if (rows.append('\n').length() >= BUFFER_CHARS) {
            commit();
        }
    }

    @SuppressWarnings("ReferenceEquality") // It stays the same object until it changes.
    private void noteLayout(DiskLayout layout) {
        if (layout == noted || layout.type() == null) {
            return;
        }
        noted = layout;
        rows.append("# layout\n");
        for (long at = 0; at < Long.MAX_VALUE; at = layout.endOf(at)) {
            if (layout.at(at) != Structure.UNKNOWN) {
                rows.append("# layout " + layout.typeAt(at) + " "
                        + layout.at(at).key() + " " + at + " " + layout.endOf(at) + "\n");
            }
        }
    }

    @Override
    public synchronized void commit() {
        try {
            if (failure == null) {
                out.append(rows).flush();
            }
        } catch (IOException refused) {
            failure = refused;
            LoggerFactory.getLogger(RecordFile.class).warn("The record {} stops here: {}", path, refused.getMessage());
        }
        rows.setLength(0);
    }

    @Override
    public synchronized void close() throws IOException {
        commit();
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
