package dev.dreamdisk.hfsl.compress;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.dreamdisk.hfsl.settings.Compression;
import java.lang.ref.Cleaner;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.jspecify.annotations.Nullable;

/** Compresses and restores pages. Each native library is loaded when it is first needed. */
public final class PageCompressor {
    private final int pageBytes;
    private @Nullable Zstd zstd;

    public PageCompressor(int pageBytes) {
        this.pageBytes = pageBytes;
    }

    /** An array that {@link #compress} cannot overrun. */
    public byte[] newOutput() {
        return new byte[2 * pageBytes];
    }

    /** Returns the compressed length. If that is the page's own, {@code out} is void and the page is to be stored as it is. */
    public int compress(Compression compression, byte[] page, byte[] out) {
        int bytes = switch (compression) {
            case NONE -> pageBytes;
            case LZ4 -> Lz4.COMPRESSOR.compress(page, 0, pageBytes, out, 0, out.length);
            case ZSTD -> zstd().compressor.compressByteArray(out, 0, out.length, page, 0, pageBytes);
        };
        return Math.min(bytes, pageBytes);
    }

    /** Decompresses a page. False if the bytes do not give a whole one. */
    public boolean restore(Compression compression, byte[] source, int offset, int bytes, byte[] page) {
        try {
            return pageBytes
                    == switch (compression) {
                        case NONE -> {
                            System.arraycopy(source, offset, page, 0, Math.min(bytes, pageBytes));
                            yield bytes;
                        }
                        case LZ4 -> Lz4.DECOMPRESSOR.decompress(source, offset, bytes, page, 0, pageBytes);
                        case ZSTD -> zstd().decompressor.decompressByteArray(page, 0, pageBytes, source, offset, bytes);
                    };
        } catch (LZ4Exception | ZstdException malformed) {
            return false;
        }
    }

    private Zstd zstd() {
        if (zstd == null) {
            zstd = new Zstd();
            Zstd.CLEANER.register(this, zstd::close);
        }
        return zstd;
    }

    private static final class Lz4 {
        static final LZ4Compressor COMPRESSOR = LZ4Factory.fastestInstance().fastCompressor();
        static final LZ4SafeDecompressor DECOMPRESSOR =
                LZ4Factory.fastestInstance().safeDecompressor();
    }

    private static final class Zstd {
        static final Cleaner CLEANER = Cleaner.create();

        final ZstdCompressCtx compressor = new ZstdCompressCtx().setLevel(3).setContentSize(false);
        final ZstdDecompressCtx decompressor = new ZstdDecompressCtx();

        void close() {
            compressor.close();
            decompressor.close();
        }
    }
}
