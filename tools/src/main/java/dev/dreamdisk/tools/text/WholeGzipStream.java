package dev.dreamdisk.tools.text;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Gzip that loses nothing. The JDK's stream ends quietly between two members when a pipe is empty for a moment, and
 * before anything that is not a member. One thread owns it.
 */
final class WholeGzipStream extends GZIPInputStream {
    private static final int TRAILER_BYTES = 8;

    private WholeGzipStream(InputStream in) throws IOException {
        super(in, 1 << 16);
    }

    static InputStream open(InputStream compressed) throws IOException {
        try {
            return new WholeGzipStream(new FilterInputStream(compressed) {
                @Override
                public int available() {
                    return 1;
                }
            });
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count;
        try {
            count = super.read(into, offset, length);
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
        if (count < 0 && (inf.getRemaining() > TRAILER_BYTES || in.read() >= 0)) {
            throw new IOException("other data follows the gzip data; check the file with 'gzip -t'");
        }
        return count;
    }

    private static IOException damaged(IOException cause) {
        String what = cause instanceof EOFException ? "cut short" : "damaged";
        return new IOException("the gzip data is " + what + "; fetch the file again", cause);
    }
}
