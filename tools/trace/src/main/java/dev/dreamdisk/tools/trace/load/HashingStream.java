package dev.dreamdisk.tools.trace.load;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * Hashes what is read through it, since a pipe cannot be read twice. Unlike the JDK's {@code DigestInputStream}, it also
 * hashes what is skipped. Whoever opened the stream closes it.
 */
public final class HashingStream extends InputStream {
    private final InputStream in;
    private final MessageDigest digest;
    private long bytes;
    private boolean ended;

    public HashingStream(InputStream in) {
        this.in = in;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java has SHA-256", impossible);
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        // Whether the end was seen. Reading past it again would make a terminal wait.
        int count = ended ? -1 : in.read(into, offset, length);
        ended = count < 0;
        if (count > 0) {
            digest.update(into, offset, count);
            bytes += count;
        }
        return count;
    }

    public boolean wasRead() {
        return ended || bytes > 0;
    }

    /** Reads what is left, so that the hash is of the whole. */
    public HashingStream toEnd() throws IOException {
        transferTo(OutputStream.nullOutputStream());
        return this;
    }

    /** What has been read. To be called once. */
    public Input asInput(Input.Purpose role, Path path) {
        return new Input(role, path.toString(), bytes, HexFormat.of().formatHex(digest.digest()));
    }
}
