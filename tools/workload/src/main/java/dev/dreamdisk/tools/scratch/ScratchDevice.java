package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.kernel.Attacher;
import dev.dreamdisk.nbd.kernel.IoFlusher;
import dev.dreamdisk.nbd.kernel.Native;
import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.attach.Resources;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** An export as a block device, by the nbd driver or else by nbdfuse and a loop device. */
public final class ScratchDevice implements Closeable {
    private final Resources opened = new Resources();
    private final Path path;

    /** {@code onCrash} is told of a bug on one of the server's threads. */
    public ScratchDevice(Export export, Consumer<Throwable> onCrash) throws IOException {
        boolean driver = hasDriver();
        Path directory = Files.createTempDirectory("dreamdisk").toAbsolutePath();
        try {
            opened.keep(() -> Files.deleteIfExists(directory));
            NbdServer server = opened.keep(NbdServer.start(
                    export, new ServerOptions(null, driver ? IoFlusher::markThread : () -> {}, onCrash)));
            String attached = "";
            if (driver) {
                attached = opened.keep(new Attacher(null, null).attach(server, directory, false))
                        .device()
                        .toString();
            } else {
                server.listen(opened.keep(UnixListener.bind(directory.resolve("nbd.sock")))
                        .channel());
            }
            path = Path.of(opened.keep(hold(directory, attached)).answer());
        } catch (IOException | RuntimeException failure) {
            try (opened) {
                throw failure;
            }
        }
    }

    public Path path() {
        return path;
    }

    /** Its major and minor number, like 7:0. */
    public String number() throws IOException {
        return Files.readString(Path.of("/sys/class/block", path.getFileName().toString(), "dev"))
                .strip();
    }

    @Override
    public void close() throws IOException {
        opened.close();
    }

    private static HeldScript hold(Path directory, String attached) throws IOException {
        try {
            return new HeldScript(ScratchDevice.class, "device.sh", true, directory.toString(), attached);
        } catch (IOException failure) {
            throw new IOException("cannot make a scratch block device: " + failure.getMessage(), failure);
        }
    }

    /** Refuses a process that cannot mount, or cannot make the system calls of {@link Linux}. */
    public static void requireRoot() throws IOException {
        if (!Attacher.hasPrivilege()) {
            throw new IOException(
                    "this mounts a filesystem, which needs root; run it with sudo, and the command still runs as you");
        }
        Native.require();
    }

    /** Whether to use the nbd driver, and not nbdfuse. Refuses a machine that has neither. */
    private static boolean hasDriver() throws IOException {
        requireRoot();
        if (Attacher.hasDriver()) {
            return true;
        }
        if (SystemCommand.find("nbdfuse").isEmpty() || !Files.exists(Path.of("/dev/fuse"))) {
            throw new IOException("this needs the kernel's nbd driver (modprobe nbd), or else nbdfuse and /dev/fuse"
                    + " (apt-get install libnbd-bin fuse3), and this machine has neither");
        }
        return false;
    }
}
