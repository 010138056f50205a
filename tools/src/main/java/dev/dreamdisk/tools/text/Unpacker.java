package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files inside a download, through any {@link Wrapping}s. Nothing is written anywhere, and the names in an
 * archive serve only in messages. One thread owns it.
 */
public final class Unpacker {
    /** Enough for a zip of a gzipped tar of gzipped files. */
    public static final int MAX_LAYERS = 4;

    public static final int MAX_ENTRIES = 1 << 16;

    /** Traces shrink 5 to 50 times. */
    public static final int MAX_EXPANSION = 1000;

    /** So much may come out of a download of any size. */
    public static final long FREE_BYTES = 16 << 20;

    private static final int HEAD_BYTES = 512;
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

    /** A step of a library that reads untrusted bytes. */
    private interface Step<T> {
        T run() throws IOException;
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
        unpacker.unpack(unpacker.new Layer(download, null, 0), name, 0, false);
    }

    /** The first bytes, one to a character. They stay in the stream, which must support marks. */
    public static String peek(InputStream in) throws IOException {
        in.mark(HEAD_BYTES);
        byte[] head = in.readNBytes(HEAD_BYTES);
        in.reset();
        return new String(head, ISO_8859_1);
    }

    private void unpack(InputStream source, String name, int depth, boolean inArchive) throws IOException {
        try {
            InputStream in = new BufferedInputStream(source, BUFFER_BYTES);
            Wrapping wrapping = Wrapping.of(peek(in));
            if (wrapping == null) {
                visitor.visit(in, name, inArchive);
                return;
            }
            if (depth == MAX_LAYERS) {
                throw new Refusal("it is packed more than " + MAX_LAYERS + " layers deep; unpack the outer ones first");
            }
            if (wrapping.isArchive()) {
                unpackArchives(new JoinedArchives(in), wrapping, name, depth + 1);
                return;
            }
            try (InputStream inner = explained(wrapping, () -> wrapping.open(in))) {
                unpack(new Layer(inner, wrapping, depth + 1), name, depth + 1, inArchive);
            }
        } catch (Refusal refusal) {
            throw new IOException(name + ": " + refusal.getMessage(), refusal);
        }
    }

    /** Reads to the stream's end, where a compressor around the archives has its checksum. */
    private void unpackArchives(JoinedArchives archives, Wrapping first, String name, int depth) throws IOException {
        for (Wrapping wrapping = first; ; ) {
            String following;
            try (ArchiveInputStream<?> archive = archives.open(wrapping)) {
                unpackEntries(archive, wrapping, name, depth);
                following = archives.peekPastEnd();
            }
            if (following.isEmpty()) {
                return;
            }
            Wrapping next = Wrapping.of(following);
            if (next == null || !next.isArchive()) {
                throw new Refusal(
                        "other data follows the " + wrapping + " archive; name the files instead of joining them");
            }
            wrapping = next;
        }
    }

    private void unpackEntries(ArchiveInputStream<?> archive, Wrapping wrapping, String name, int depth)
            throws IOException {
        Step<@Nullable ArchiveEntry> next = archive::getNextEntry;
        for (ArchiveEntry entry = explained(wrapping, next); entry != null; ) {
            check(archive, entry);
            String path = Human.printable(entry.getName());
            String inside = name + "/" + path.substring(Math.max(0, path.length() - MAX_NAME_CHARS));
            CheckedInputStream content = new CheckedInputStream(new Layer(archive, wrapping, depth), new CRC32());
            if (isFile(entry) && visitor.opens(inside)) {
                unpack(content, inside, depth, true);
            }
            content.transferTo(OutputStream.nullOutputStream());
            ArchiveEntry done = entry;
            // The library checks no zip's checksum, and knows a streamed one only once it has moved on.
            entry = explained(wrapping, next);
            if (done instanceof ZipArchiveEntry zipped
                    && zipped.getCrc() != content.getChecksum().getValue()) {
                throw new IOException(inside + ": the zip data is damaged; fetch the file again");
            }
        }
    }

    private void check(ArchiveInputStream<?> archive, ArchiveEntry entry) throws Refusal {
        if (++entries > MAX_ENTRIES) {
            throw new Refusal("it holds more than " + MAX_ENTRIES + " files; unpack it and name those that you want");
        }
        if (entry.getName().matches("\\[Content_Types]\\.xml|mimetype|(_rels|xl|docProps)/.*")) {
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

    private static <T extends @Nullable Object> T explained(@Nullable Wrapping wrapping, Step<T> step)
            throws IOException {
        try {
            return step.run();
        } catch (Refusal explained) {
            throw explained;
        } catch (IOException | RuntimeException failure) {
            String cause = String.valueOf(failure.getMessage());
            if (wrapping == null || wrapping == Wrapping.GZIP) {
                throw new Refusal(cause);
            }
            if (cause.contains("memory")) {
                throw new Refusal("the " + wrapping + " data needs a window of more than 128 MiB; unpack it first");
            }
            boolean cut = failure instanceof EOFException || cause.matches("(?is).*(truncated|unexpected end).*");
            throw new Refusal(
                    "the " + wrapping + " data is " + (cut ? "cut short" : "damaged") + "; fetch the file again");
        }
    }

    /** Counts what comes out of a layer, and leaves closing it to whoever opened it. */
    private final class Layer extends InputStream {
        private final InputStream in;
        private final @Nullable Wrapping wrapping;
        private final int depth;

        Layer(InputStream in, @Nullable Wrapping wrapping, int depth) {
            this.in = in;
            this.wrapping = wrapping;
            this.depth = depth;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = explained(wrapping, () -> in.read(into, offset, length));
            bytesByDepth[depth] += Math.max(0, count);
            if (bytesByDepth[depth] > FREE_BYTES + MAX_EXPANSION * bytesByDepth[0]) {
                throw new Refusal("it unpacks to more than " + MAX_EXPANSION
                        + " times its size; if that is right, unpack it yourself and pipe it in");
            }
            return count;
        }
    }
}
