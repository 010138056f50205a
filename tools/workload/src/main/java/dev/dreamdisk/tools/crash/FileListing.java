package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;
import static dev.dreamdisk.tools.scratch.Zeros.PAGE_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.dreamdisk.tools.scratch.Linux;
import dev.dreamdisk.tools.scratch.Zeros;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;

/** All that a check can learn of the program's files, in hashes, by the names that the program knows them by. */
record FileListing(SortedMap<String, Item> items) {
    private static final XXHash64 HASH = XXHashFactory.fastestInstance().hash64();
    private static final int SEEK_DATA = 3;
    private static final int ENXIO = 6;

    /**
     * A file, directory or link.
     *
     * @param content 0 for one that holds nothing but zeros
     * @param attributes of its mode, owner, links and extended attributes, and a file's time of modification
     */
    record Item(boolean directory, long bytes, long content, long attributes) {
        boolean hasContentOf(Item other) {
            return directory == other.directory && bytes == other.bytes && content == other.content;
        }
    }

    /** Lists all below the root, which is itself left out. {@code shown} names a path that is given from there. */
    static FileListing of(Path root, UnaryOperator<String> shown) throws IOException {
        SortedMap<String, Item> items = new TreeMap<>();
        ByteBuffer chunk = ByteBuffer.allocate(16 * PAGE_BYTES);
        Files.walkFileTree(root, new SimpleFileVisitor<Path>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes basic) throws IOException {
                return directory.equals(root) ? FileVisitResult.CONTINUE : visitFile(directory, basic);
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes basic) throws IOException {
                long content = basic.isRegularFile()
                        ? content(file, basic.size(), chunk)
                        : basic.isSymbolicLink() ? hash(Files.readSymbolicLink(file), 0) : 0;
                items.put(
                        shown.apply(name(root, file)),
                        new Item(
                                basic.isDirectory(),
                                basic.isDirectory() ? 0 : basic.size(),
                                content,
                                attributes(file, basic)));
                return FileVisitResult.CONTINUE;
            }
        });
        return new FileListing(items);
    }

    /** The same for two listings that a check cannot tell apart. */
    long digest() {
        long digest = 0;
        for (Map.Entry<String, Item> entry : items.entrySet()) {
            Item item = entry.getValue();
            digest = hash(entry.getKey() + "/" + item.bytes + "/" + item.content + "/" + item.attributes, digest);
        }
        return digest;
    }

    /** Names that are not valid text would all look alike, so their bytes are given as in a URI. */
    private static String name(Path root, Path file) {
        String name = root.relativize(file).toString();
        return name.contains("\uFFFD") ? root.toUri().relativize(file.toUri()).getRawPath() : name;
    }

    private static long attributes(Path file, BasicFileAttributes basic) throws IOException {
        long hash = hash(new TreeMap<>(Files.readAttributes(file, "unix:mode,uid,gid,nlink", NOFOLLOW_LINKS)), 0);
        if (basic.isRegularFile() || basic.isDirectory()) {
            UserDefinedFileAttributeView extended =
                    Objects.requireNonNull(Files.getFileAttributeView(file, UserDefinedFileAttributeView.class));
            for (String name : extended.list().stream().sorted().toList()) {
                ByteBuffer value = ByteBuffer.allocate(extended.size(name));
                extended.read(name, value);
                hash = HASH.hash(value.array(), 0, value.capacity(), hash(name, hash));
            }
        }
        return basic.isRegularFile() ? hash(basic.lastModifiedTime(), hash) : hash;
    }

    /** Pages of zeros add nothing, so holes can be skipped. */
    private static long content(Path file, long bytes, ByteBuffer chunk) throws IOException {
        long hash = 0;
        try (FileChannel channel = FileChannel.open(file)) {
            for (long offset = 0; offset < bytes; ) {
                chunk.clear();
                while (chunk.hasRemaining() && channel.read(chunk, offset + chunk.position()) >= 0) {
                    // A read may be short.
                }
                long before = hash;
                for (int at = 0; at < chunk.position(); at += PAGE_BYTES) {
                    int length = Math.min(PAGE_BYTES, chunk.position() - at);
                    if (!Zeros.fill(chunk.slice(at, length))) {
                        hash = HASH.hash(chunk, at, length, hash + offset + at);
                    }
                }
                offset += chunk.capacity();
                offset = hash == before ? nextData(file, offset, bytes) : offset;
            }
        }
        return hash;
    }

    private static long nextData(Path file, long offset, long end) {
        int descriptor = CALLS.open(file.toString(), Linux.O_CLOEXEC);
        if (descriptor < 0) {
            // Its name is not valid in this locale.
            return offset;
        }
        long data = CALLS.lseek(descriptor, offset, SEEK_DATA);
        long next = data >= 0 ? data - data % PAGE_BYTES : Linux.errno() == ENXIO ? end : offset;
        CALLS.close(descriptor);
        return next;
    }

    private static long hash(Object text, long seed) {
        byte[] bytes = text.toString().getBytes(UTF_8);
        return HASH.hash(bytes, 0, bytes.length, seed);
    }
}
