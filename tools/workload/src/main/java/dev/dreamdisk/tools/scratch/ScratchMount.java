package dev.dreamdisk.tools.scratch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.kernel.Attacher;
import dev.dreamdisk.nbd.kernel.IoFlusher;
import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.attach.Resources;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** A new filesystem on an export, by the nbd driver or else by nbdfuse and a loop device. */
final class ScratchMount implements Closeable {
    private final Resources opened = new Resources();
    private final Path directory;
    private final Path device;
    private final Filesystem filesystem;

    /** {@code onCrash} is told of a bug on one of the server's threads. */
    ScratchMount(Export export, Filesystem filesystem, Consumer<Throwable> onCrash) throws IOException {
        this.filesystem = filesystem;
        boolean driver = hasDriver();
        List<String> mkfs = filesystem.mkfs();
        directory = Files.createTempDirectory("dreamdisk").toAbsolutePath();
        try {
            opened.keep(() -> Files.deleteIfExists(directory));
            // The command may run as another user.
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx--x--x"));
            NbdServer server = opened.keep(NbdServer.start(
                    export, new ServerOptions(null, driver ? IoFlusher::markThread : () -> {}, onCrash)));
            if (driver) {
                device = opened.keep(new Attacher(null, null).attach(server, directory, false))
                        .device();
            } else {
                server.listen(opened.keep(UnixListener.bind(directory.resolve("nbd.sock")))
                        .channel());
                device = directory.resolve("fuse/disk");
            }
            mount(driver ? device.toString() : "", mkfs);
        } catch (IOException | RuntimeException failure) {
            try (opened) {
                throw failure;
            }
        }
    }

    Path root() {
        return directory.resolve("mount");
    }

    Path device() {
        return device;
    }

    /** Has the filesystem write all that it has cached. */
    void sync() throws IOException {
        SystemCommand.check("sync", "--file-system", root().toString());
        if (filesystem == Filesystem.XFS) {
            // Its sync only writes the log. One shell does both, so that it thaws even if this process dies.
            SystemCommand.check(
                    "sh",
                    "-c",
                    "\"$0\" --freeze \"$1\" && \"$0\" --unfreeze \"$1\"",
                    SystemCommand.require("fsfreeze", "util-linux"),
                    root().toString());
        }
    }

    /** Whether any process has its working directory there. */
    boolean isInUse() throws IOException {
        Path root = root().toRealPath();
        return ProcessHandle.allProcesses().anyMatch(process -> {
            try {
                return Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/cwd"))
                        .startsWith(root);
            } catch (IOException gone) {
                return false;
            }
        });
    }

    @Override
    public void close() throws IOException {
        opened.close();
    }

    /** Whether to use the nbd driver, and not nbdfuse. Refuses a machine that has neither. */
    private static boolean hasDriver() throws IOException {
        if (!Attacher.hasPrivilege()) {
            throw new IOException(
                    "measure mounts a filesystem, which needs root; run it with sudo, and the command still runs as you");
        }
        if (Attacher.hasDriver()) {
            return true;
        }
        if (SystemCommand.find("nbdfuse").isEmpty() || !Files.exists(Path.of("/dev/fuse"))) {
            throw new IOException("measure needs the kernel's nbd driver (modprobe nbd), or else nbdfuse and /dev/fuse"
                    + " (apt-get install libnbd-bin fuse3), and this machine has neither");
        }
        return false;
    }

    private void mount(String attached, List<String> mkfs) throws IOException {
        List<String> words = new ArrayList<>(
                List.of("bash", "-c", script(), "mount.sh", directory.toString(), attached, filesystem.mountOptions()));
        words.addAll(mkfs);
        Process mounter = SystemCommand.start(words);
        opened.keep(() -> {
            try (OutputStream input = mounter.getOutputStream()) {
                input.write("done\n".getBytes(UTF_8));
            } catch (IOException ended) {
                // It has cleaned up by itself.
            }
            mounter.onExit().join();
        });
        BufferedReader output = opened.keep(mounter.inputReader(UTF_8));
        StringJoiner said = new StringJoiner(" ");
        for (String line = output.readLine(); !"mounted".equals(line); line = output.readLine()) {
            if (line == null) {
                throw new IOException(
                        said.toString().contains("unknown filesystem type")
                                ? "this kernel cannot mount " + filesystem + "; load its module (modprobe " + filesystem
                                        + "), or choose another with --fs"
                                : "cannot make a scratch " + filesystem + " filesystem: " + said);
            }
            said.add(line.strip());
        }
    }

    private static String script() throws IOException {
        try (InputStream in = Objects.requireNonNull(ScratchMount.class.getResourceAsStream("mount.sh"))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
