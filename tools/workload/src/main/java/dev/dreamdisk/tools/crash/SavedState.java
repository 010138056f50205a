package dev.dreamdisk.tools.crash;

import com.fasterxml.jackson.core.JacksonException;
import dev.dreamdisk.tools.scratch.Account;
import dev.dreamdisk.tools.scratch.DiskImage;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.ScratchDevice;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.scratch.Threads;
import dev.dreamdisk.tools.scratch.UserCommand;
import dev.dreamdisk.tools.text.JsonOutput;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/**
 * A failing state in one file, as the cut left it. Opening it mounts a copy, so it stays that way.
 *
 * <p>The file is gzip, whose checksum covers it. Numbers are big-endian.
 *
 * <pre>
 * 8 bytes      "dreamcut"
 * 4 + n bytes  the {@link Header}, as JSON
 * 8 + 4 + n    the offset, length and data of a piece of the drive; any number of these
 * 8 bytes      -1
 * the rest     what the program had printed
 * </pre>
 */
public final class SavedState {
    private static final long MAGIC = 0x647265616D637574L;
    private static final int VERSION = 1;
    private static final long END = -1;

    /** The command has the standard input, so it is a signal that ends its namespace with this process. */
    private static final List<String> WRAPPER = List.of("setpriv", "--pdeathsig", "KILL");

    record Header(int version, Filesystem filesystem, String mountOptions, long sizeBytes, List<String> paths) {}

    private SavedState() {}

    /** Runs a command in the state, with this process's input and output, and returns its exit status. */
    public static int open(Path file, UserCommand command, Account account, CompletableFuture<?> stop)
            throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory; give --open one of the .crash files that crash-test saved");
        }
        try (InputStream raw = Files.newInputStream(file);
                DataInputStream in =
                        new DataInputStream(new BufferedInputStream(new GZIPInputStream(raw, DiskImage.CHUNK_BYTES)))) {
            Header header = readHeader(in);
            requireWhole(file);
            ScratchDevice.requireRoot();
            ScratchPlan plan = new ScratchPlan(
                    header.filesystem,
                    header.mountOptions,
                    account,
                    null,
                    ScratchPlan.checkedPaths(header.paths.stream().map(Path::of).toList()),
                    null);
            try (DiskImage image = new DiskImage(header.sizeBytes, false)) {
                for (long offset = in.readLong(); offset != END; offset = in.readLong()) {
                    byte[] piece = readSized(in);
                    require(offset >= 0 && offset <= header.sizeBytes - piece.length);
                    image.write(offset, ByteBuffer.wrap(piece));
                }
                return run(image, plan, in::transferTo, command, stop);
            }
        } catch (ZipException | EOFException | JacksonException damaged) {
            throw new IOException(
                    file + " is not a state that crash-test saved, or is damaged; run the test again to save one",
                    damaged);
        }
    }

    static void write(Path file, ScratchPlan plan, DiskImage image, AckedFile.Promises promises) throws IOException {
        byte[] header = JsonOutput.MAPPER.writeValueAsBytes(new Header(
                VERSION,
                plan.filesystem(),
                plan.userOptions(),
                image.sizeBytes(),
                plan.paths().stream().map(Path::toString).toList()));
        try (OutputStream raw = Files.newOutputStream(file, LinkOption.NOFOLLOW_LINKS);
                DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new QuickGzip(raw)))) {
            out.writeLong(MAGIC);
            out.writeInt(header.length);
            out.write(header);
            image.copyTo((offset, data) -> {
                out.writeLong(offset);
                out.writeInt(data.limit());
                out.write(data.array(), data.arrayOffset(), data.limit());
            });
            out.writeLong(END);
            promises.writeTo(out);
        } catch (IOException failure) {
            Files.deleteIfExists(file);
            throw new IOException(
                    "cannot save a failing state as " + file + " (" + failure.getMessage()
                            + "); give --save a directory with room",
                    failure);
        }
    }

    private static int run(
            DiskImage image,
            ScratchPlan plan,
            AckedFile.Promises promises,
            UserCommand command,
            CompletableFuture<?> stop)
            throws IOException {
        return MountThreads.alone(() -> {
            try (StateMount mount = new StateMount(image, plan);
                    Foreground foreground = new Foreground()) {
                Process process = mount.builder(command, promises, WRAPPER, foreground.init())
                        .inheritIO()
                        .start();
                CompletableFuture.anyOf(process.onExit(), stop).join();
                return Threads.exitStatus(process.destroyForcibly());
            } catch (StateMount.BrokenFilesystemException broken) {
                throw new IOException(
                        plan.filesystem() + " fails in this state, as " + broken.getMessage() + " dmesg may say why",
                        broken);
            }
        });
    }

    /** The checksum comes last, and nothing is to be mounted before it is known to hold. */
    private static void requireWhole(Path file) throws IOException {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(raw, DiskImage.CHUNK_BYTES)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
    }

    private static Header readHeader(DataInputStream in) throws IOException {
        require(in.readLong() == MAGIC);
        Header header = JsonOutput.MAPPER.readValue(readSized(in), Header.class);
        require(header.version == VERSION && header.sizeBytes <= CrashPlan.MOST_SIZE_BYTES);
        return header;
    }

    private static byte[] readSized(DataInputStream in) throws IOException {
        int length = in.readInt();
        require(length > 0 && length <= DiskImage.CHUNK_BYTES);
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }

    private static void require(boolean valid) throws ZipException {
        if (!valid) {
            throw new ZipException();
        }
    }

    private static final class QuickGzip extends GZIPOutputStream {
        QuickGzip(OutputStream out) throws IOException {
            super(out, DiskImage.CHUNK_BYTES);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
