package dev.dreamdisk.hfsl.api;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.Outlook;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.inspect.Inspector;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.HostFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * An image, opened without NBD. A write that has returned survives the death of the process, and after {@link #flush} a
 * power cut. The device clock runs while the drive is open. Threads may share it, and take turns. Addresses outside the
 * drive and refused settings throw {@link IllegalArgumentException}.
 */
public final class Drive implements Closeable {
    private final Hfsl hfsl;

    /** While it is set, only a policy can get past the lock, from within that call. */
    private boolean inCall;

    private Drive(Hfsl hfsl) {
        this.hfsl = hfsl;
    }

    /** Makes a new image and opens it. The settings are those of the command line, such as {@code size} and {@code coding}. */
    public static Drive create(Path image, Map<String, String> settings) throws IOException {
        Settings checked = Settings.of(settings);
        Images.create(image, checked, HostFile.Owner.APPLICATION);
        Outlook.warnings(checked)
                .forEach(warning -> System.getLogger(Drive.class.getName()).log(System.Logger.Level.WARNING, warning));
        return open(image);
    }

    public static Drive open(Path image) throws IOException {
        return new Drive(Images.open(image, RunOptions.served(true, false, 1), HostFile.Owner.APPLICATION));
    }

    /** Never writes to the file, so what reads do to the drive is forgotten when it closes. */
    public static Drive openReadOnly(Path image) throws IOException {
        return new Drive(Images.open(image, RunOptions.served(false, false, 1), HostFile.Owner.APPLICATION));
    }

    public long sizeBytes() {
        return hfsl.sizeBytes();
    }

    /** The {@code map_unit}: what the pages of this class are. */
    public int pageBytes() {
        return hfsl.pageBytes();
    }

    public int channels() {
        return hfsl.settings().whole(Setting.CHANNELS);
    }

    /** Whether it was opened read-only or has worn out. */
    public boolean isReadOnly() {
        return hfsl.isReadOnly();
    }

    /** Fills the rest of the buffer. */
    public synchronized void read(long offset, ByteBuffer into) throws DriveException {
        call(() -> hfsl.read(offset, into.remaining(), into));
        into.position(into.limit());
    }

    /** Writes the rest of the buffer. */
    public synchronized void write(long offset, ByteBuffer data, Hint hint) throws DriveException {
        call(() -> {
            hfsl.write(offset, data.remaining(), data, null, hint, false);
            if (hint == Hint.IMPORTANT) {
                hfsl.flush();
            } else {
                hfsl.commit();
            }
        });
        data.position(data.limit());
    }

    public synchronized byte[] readPage(long page) throws DriveException {
        byte[] data = new byte[pageBytes()];
        read(offsetOf(page), ByteBuffer.wrap(data));
        return data;
    }

    public synchronized void writePage(long page, byte[] data, Hint hint) throws DriveException {
        if (data.length != pageBytes()) {
            throw new IllegalArgumentException("a page has " + pageBytes() + " bytes, not " + data.length);
        }
        write(offsetOf(page), ByteBuffer.wrap(data), hint);
    }

    /** Makes a range read as zeros, and frees its whole pages. */
    public synchronized void trim(long offset, long length) throws DriveException {
        call(() -> {
            hfsl.zero(offset, length);
            hfsl.commit();
        });
    }

    public synchronized void flush() throws DriveException {
        call(hfsl::flush);
    }

    public Map<String, String> settings() {
        return hfsl.settings().asMap();
    }

    /** Changes policy and timing settings, as {@code dreamdisk set} does. */
    public synchronized void set(Map<String, String> changes) throws DriveException {
        call(() -> hfsl.set(changes));
    }

    /** Where the page with this byte lives. */
    public synchronized Location locate(long offset) throws DriveException {
        return inspect().locate(offset);
    }

    /** Every block's channel, erase count and wear. */
    public synchronized List<BlockInfo> blocks() throws DriveException {
        return inspect().capture().get().blocks();
    }

    /** From 0 when new to about 1 at the end of life, of NAND or of PCM if that is nearer its end. */
    public synchronized double lifeUsed() throws DriveException {
        return inspect().capture().get().lifeUsed();
    }

    @Override
    public synchronized void close() throws IOException {
        call(hfsl::close);
    }

    private interface Call<E extends IOException> {
        void run() throws E;
    }

    private <E extends IOException> void call(Call<E> call) throws E {
        if (inCall) {
            throw new IllegalStateException(
                    "a policy may ask its drive questions, but may not read, change, flush or close it");
        }
        inCall = true;
        try {
            call.run();
        } finally {
            inCall = false;
        }
    }

    private Inspector inspect() throws DriveException {
        return inCall ? hfsl.inspectMidCall() : hfsl.inspect();
    }

    private long offsetOf(long page) {
        if (page < 0 || page >= sizeBytes() / pageBytes()) {
            throw new IllegalArgumentException(
                    "there is no page " + page + "; the drive has " + sizeBytes() / pageBytes());
        }
        return page * pageBytes();
    }
}
