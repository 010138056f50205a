package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.CompressException;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.ArchiveStreamFactory;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files inside a download, through the compressors and archives that Commons Compress recognises. Nothing is
 * written anywhere, and the names in an archive serve only in messages.
 */
public final class Unpacker {
    /** Enough for a zip of a gzipped tar of gzipped files. */
    private static final int MAX_LAYERS = 4;

    private static final int MAX_ENTRIES = 1 << 16;

    /** Traces shrink 5 to 50 times. */
    private static final int MAX_EXPANSION = 1000;

    /** The bytes that a download of any size may unpack to, on top of {@link #MAX_EXPANSION} times its size. */
    private static final long ALWAYS_ALLOWED_BYTES = 16 << 20;

    /** Twice what {@code xz -9} needs, and what zstd allows by itself. */
    private static final int MAX_WINDOW_KIB = 129 << 10;

    private static final int TAR_RECORD_BYTES = 512;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_NAME_CHARS = 200;

    /** Takes each plain file in turn. */
    public interface Visitor {
        /** {@code content} supports marks, and need not be read to its end. */
        void visit(InputStream content, String name, boolean inArchive) throws IOException;

        /** Whether to look into this file of an archive at all. */
        default boolean opens(String name) {
            return true;
        }
    }

    /** A failure that has been put in words, and passes through the outer layers as it is. */
    private static final class Refusal extends IOException {
        private static final long serialVersionUID = 1;

        Refusal(String message) {
            super(message);
        }
    }

    /** Also takes stored entries whose size follows them, as in zips that a web server makes on the fly. */
    private static final class ZipReader extends ZipArchiveInputStream {
        ZipReader(InputStream source) {
            super(source, "UTF-8", true, true);
        }

        /** What follows the archive, with the bytes that were read ahead. */
        InputStream rest() {
            return in;
        }
    }

    private final Visitor visitor;
    private final long[] bytesByDepth = new long[MAX_LAYERS + 1];
    private int entries;

    private Unpacker(Visitor visitor) {
        this.visitor = visitor;
    }

    /** The caller closes {@code download}. */
    public static void forEachFile(InputStream download, String name, Visitor visitor) throws IOException {
        Unpacker unpacker = new Unpacker(visitor);
        unpacker.unpack(unpacker.new Layer(download, "file's", 0), name, 0, false);
    }

    /** The first bytes, one to a character. They stay in the stream, which must support marks. */
    public static String peek(InputStream in) throws IOException {
        in.mark(TAR_RECORD_BYTES);
        byte[] head = in.readNBytes(TAR_RECORD_BYTES);
        in.reset();
        return new String(head, ISO_8859_1);
    }

    private void unpack(InputStream source, String name, int depth, boolean inArchive) throws IOException {
        try {
            InputStream in = new BufferedInputStream(source, BUFFER_BYTES);
            String format = formatOf(peek(in).getBytes(ISO_8859_1));
            switch (format) {
                case "zip", "tar" -> unpackArchive(in, format, name, depth + 1);
                case "gz", "xz", "zstd", "bzip2" -> {
                    try (InputStream inner = explained(format, () -> decompress(format, in))) {
                        InputStream content = new Layer(inner, format, depth + 1);
                        unpack(content, name, depth + 1, inArchive);
                        // The checksum comes last.
                        content.transferTo(OutputStream.nullOutputStream());
                    }
                }
                case "7z" -> throw packedWith("7z", "7z x");
                case "lz4-framed" -> throw packedWith("lz4", "lz4 -d");
                case "lzma" -> throw packedWith("lzma", "xz -d");
                default -> visitor.visit(in, name, inArchive);
            }
        } catch (Refusal refusal) {
            throw new IOException(name + ": " + refusal.getMessage(), refusal);
        }
    }

    /** Commons Compress's name for the format; empty for a plain file. */
    private static String formatOf(byte[] head) {
        try {
            return ArchiveStreamFactory.detect(new ByteArrayInputStream(head));
        } catch (CompressException noArchive) {
            try {
                return CompressorStreamFactory.detect(new ByteArrayInputStream(head));
            } catch (CompressException notCompressed) {
                return "";
            }
        }
    }

    /** Streams that were joined with cat are read whole. gzip allows zeros after one, as tapes and dd leave them. */
    private static InputStream decompress(String format, InputStream in) throws IOException {
        return format.equals("gz")
                ? GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .setOnMemberEnd(member -> skipZeros(in))
                        .get()
                : new CompressorStreamFactory(true, MAX_WINDOW_KIB).createCompressorInputStream(format, in);
    }

    /** Reads to the stream's end, where a compressor around the archive has its checksum. */
    private void unpackArchive(InputStream in, String format, String name, int depth) throws IOException {
        EndWatcher source = new EndWatcher(in);
        try (ArchiveInputStream<?> archive = format.equals("zip")
                ? new ZipReader(source)
                : new TarArchiveInputStream(source, TAR_RECORD_BYTES, "UTF-8")) {
            unpackEntries(archive, source, format, name, depth);
            if (skipZeros(new BufferedInputStream(archive instanceof ZipReader zip ? zip.rest() : in))) {
                throw new Refusal(
                        "other data follows the " + format + " archive; name the files instead of joining them");
            }
        }
    }

    private void unpackEntries(ArchiveInputStream<?> archive, EndWatcher source, String format, String name, int depth)
            throws IOException {
        IOSupplier<@Nullable ArchiveEntry> next = () -> source.nextEntry(archive);
        for (ArchiveEntry entry = explained(format, next); entry != null; ) {
            check(archive, entry);
            String path = Human.printable(entry.getName());
            String inside = name + "/" + path.substring(Math.max(0, path.length() - MAX_NAME_CHARS));
            CheckedInputStream content = new CheckedInputStream(new Layer(archive, format, depth), new CRC32());
            if (isFile(entry) && visitor.opens(inside)) {
                unpack(content, inside, depth, true);
            }
            content.transferTo(OutputStream.nullOutputStream());
            ArchiveEntry done = entry;
            // The library checks no zip's checksum, and knows a streamed one only once it has moved on.
            entry = explained(format, next);
            if (done instanceof ZipArchiveEntry zipped
                    && zipped.getCrc() != content.getChecksum().getValue()) {
                throw unreadable(format, "the checksum of " + inside + " is wrong");
            }
        }
    }

    private void check(ArchiveInputStream<?> archive, ArchiveEntry entry) throws Refusal {
        if (++entries > MAX_ENTRIES) {
            throw new Refusal("it holds more than " + MAX_ENTRIES + " files; unpack it and name those that you want");
        }
        if (entry instanceof TarArchiveEntry tar && !tar.isCheckSumOK()) {
            throw unreadable("tar", "the checksum of a header is wrong");
        }
        if (entry instanceof ZipArchiveEntry
                && entry.getName().matches("\\[Content_Types]\\.xml|mimetype|(_rels|xl|docProps)/.*")) {
            throw new Refusal("this file is a spreadsheet or a document; save it as CSV");
        }
        if (!entry.isDirectory() && !archive.canReadEntryData(entry)) {
            throw new Refusal("it is encrypted, or packed by a rare method; unpack it first");
        }
    }

    private static boolean isFile(ArchiveEntry entry) {
        return !entry.isDirectory()
                && !(entry instanceof TarArchiveEntry tar && (tar.isSymbolicLink() || tar.isLink()));
    }

    /** Skips zero bytes, and returns whether anything follows them. {@code in} must support marks. */
    private static boolean skipZeros(InputStream in) throws IOException {
        int next;
        do {
            in.mark(1);
            next = in.read();
        } while (next == 0);
        in.reset();
        return next > 0;
    }

    /** Runs a step of the library, which may throw anything at damaged bytes. */
    private static <T extends @Nullable Object> T explained(String format, IOSupplier<T> step) throws IOException {
        try {
            return step.get();
        } catch (IOException | RuntimeException failure) {
            Throwable cause = ExceptionUtils.getRootCause(failure);
            throw cause instanceof Refusal refusal
                    ? refusal
                    : unreadable(format, cause instanceof EOFException ? "it is cut short" : cause.getMessage());
        }
    }

    private static Refusal packedWith(String format, String command) {
        return new Refusal("it is packed with " + format + "; unpack it with '" + command + "'");
    }

    private static Refusal unreadable(String format, @Nullable String cause) {
        return new Refusal("cannot read the " + format + " data (" + cause
                + "); unpack it yourself, and fetch it again if that fails too");
    }

    /** What an archive is read from. The readers take the stream's end in a header for the archive's own end mark. */
    private static final class EndWatcher extends ProxyInputStream {
        private boolean ended;

        EndWatcher(InputStream in) {
            super(in);
        }

        @Nullable
        ArchiveEntry nextEntry(ArchiveInputStream<?> archive) throws IOException {
            ended = false;
            ArchiveEntry entry = archive.getNextEntry();
            if (entry == null && ended) {
                throw new EOFException();
            }
            return entry;
        }

        @Override
        protected void afterRead(int count) {
            ended |= count < 0;
        }
    }

    /** Counts what comes out of a layer, and leaves closing it to whoever opened it. */
    private final class Layer extends InputStream {
        private final InputStream in;
        private final String format;
        private final int depth;

        Layer(InputStream in, String format, int depth) throws Refusal {
            if (depth > MAX_LAYERS) {
                throw new Refusal("it is packed more than " + MAX_LAYERS + " layers deep; unpack the outer ones first");
            }
            this.in = in;
            this.format = format;
            this.depth = depth;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = explained(format, () -> in.read(into, offset, length));
            bytesByDepth[depth] += Math.max(0, count);
            if (bytesByDepth[depth] > ALWAYS_ALLOWED_BYTES + MAX_EXPANSION * bytesByDepth[0]) {
                throw new Refusal("it unpacks to more than " + MAX_EXPANSION
                        + " times its size; if that is right, unpack it yourself and pipe it in");
            }
            return count;
        }
    }
}
