package dev.dreamdisk.tools.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The compressors and archives that files come in, each known by its first bytes. */
enum Wrapping {
    GZIP("\\x1f\\x8b"),
    XZ("\\xfd7zXZ\\x00"),
    /** The second is a skippable frame, with which pzstd starts. */
    ZSTD("\\(\\xb5/\\xfd|[P-_]\\*M\\x18"),
    BZIP2("BZh[1-9](1AY&SY|\\x17rE8P)"),
    ZIP("PK(\\x03\\x04|\\x05\\x06)"),
    TAR(".{257}ustar(\\x00|  \\x00)");

    /** Twice what {@code xz -9} needs, and what zstd allows by itself. */
    private static final int MAX_WINDOW_KIB = 129 << 10;

    private final Pattern magic;

    Wrapping(String magic) {
        this.magic = Pattern.compile(magic, Pattern.DOTALL);
    }

    /** {@code head} has the first bytes, one to a character. */
    static @Nullable Wrapping of(String head) {
        for (Wrapping wrapping : values()) {
            if (wrapping.magic.matcher(head).lookingAt()) {
                return wrapping;
            }
        }
        return null;
    }

    boolean isArchive() {
        return this == ZIP || this == TAR;
    }

    /** For a compressor. Files that were joined with cat are read whole. */
    InputStream open(InputStream in) throws IOException {
        return switch (this) {
            case GZIP -> WholeGzipStream.open(in);
            case XZ -> new XZInputStream(in, MAX_WINDOW_KIB);
            case ZSTD -> new ZstdInputStreamNoFinalizer(in);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case ZIP, TAR -> throw new IllegalStateException(this + " is no compressor");
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
