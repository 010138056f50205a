package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The tar or zip archives that follow each other in one stream, as cat leaves them. One thread owns it. */
final class JoinedArchives {
    private static final int RECORD_BYTES = 512;
    private static final int LOOK_AHEAD_BYTES = 8192;

    /** A zip's reader takes more than its own bytes, and keeps them to itself. */
    private static final class Zip extends ZipArchiveInputStream {
        Zip(InputStream source) {
            super(source, "UTF-8", true, true);
        }

        byte[] unused() throws IOException {
            return in.readAllBytes();
        }
    }

    /** What a reader gets: it cannot close the stream, and can be cut off from it. */
    private final class Loan extends FilterInputStream {
        Loan() {
            super(rest);
        }

        @Override
        public void close() {
            in = nullInputStream();
        }
    }

    private final PushbackInputStream rest;
    private Loan loan;
    private @Nullable Zip zip;

    JoinedArchives(InputStream in) {
        rest = new PushbackInputStream(in, LOOK_AHEAD_BYTES);
        loan = new Loan();
    }

    /** Opens the archive that starts here. */
    ArchiveInputStream<?> open(Wrapping wrapping) {
        loan = new Loan();
        zip = wrapping == Wrapping.ZIP ? new Zip(loan) : null;
        // With the usual blocks of 10 KiB, the reader would skip the start of what follows an unpadded tar.
        return zip != null ? zip : new TarArchiveInputStream(loan, RECORD_BYTES, "UTF-8");
    }

    /** After an archive's last entry: the first bytes past its padding, one to a character. Empty at the end. */
    String peekPastEnd() throws IOException {
        loan.close();
        if (zip != null) {
            rest.unread(zip.unused());
        }
        byte[] block = new byte[LOOK_AHEAD_BYTES];
        for (int count; (count = rest.readNBytes(block, 0, block.length)) > 0; ) {
            for (int at = 0; at < count; at++) {
                if (block[at] != 0) {
                    rest.unread(block, at, count - at);
                    byte[] head = rest.readNBytes(RECORD_BYTES);
                    rest.unread(head);
                    return new String(head, ISO_8859_1);
                }
            }
        }
        return "";
    }
}
