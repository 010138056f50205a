package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A mounted filesystem in private mount and PID namespaces, where commands run. No other process sees the mount. When
 * this process ends, even by SIGKILL, the kernel kills all that runs there and unmounts the filesystem.
 */
public final class Sandbox implements Closeable {
    /** Where commands start, as they see it. It is the same in every run, since a program may store its own path. */
    public static final Path DIRECTORY = MountPoint.BASE.resolve(ScratchPlan.WORK);

    /** Ctrl-C must reach the command, but not nsenter, which has to wait for it. */
    private static final String SIGNALS = "INT,TERM,HUP,QUIT";

    private final Filesystem filesystem;
    private final MountPoint mountPoint = new MountPoint();
    private final HeldScript holder;

    /** Mounts the device. {@code options} are as {@code mount -o} takes them. */
    public Sandbox(Path device, Filesystem filesystem, String options) throws IOException {
        this.filesystem = filesystem;
        try {
            holder = new HeldScript(
                    Sandbox.class,
                    "sandbox.sh",
                    false,
                    DIRECTORY.toString(),
                    device.toString(),
                    filesystem.toString(),
                    options);
        } catch (IOException failure) {
            mountPoint.close();
            String said = String.valueOf(failure.getMessage());
            throw new IOException(
                    said.contains("unknown filesystem type")
                            ? "this kernel cannot mount " + filesystem + "; load its module (modprobe " + filesystem
                                    + "), or choose another with --fs"
                            : "cannot mount " + filesystem + " with the options " + options + ": " + said,
                    failure);
        }
    }

    /** The directory in /proc of the namespaces' first process. */
    public Path proc() {
        return Path.of("/proc", holder.answer());
    }

    /** The filesystem's root, as it is reached from outside. Leave I/O there to child processes. */
    public Path root() {
        return proc().resolve("cwd");
    }

    public ProcessTree processes() {
        return new ProcessTree(this);
    }

    /** The options that the filesystem is mounted with, its own defaults among them. */
    public List<String> mountOptions() throws IOException {
        return List.of(inside("findmnt", "--noheadings", "--first-only", "--output=OPTIONS", DIRECTORY.toString())
                .split(","));
    }

    /** Shows commands a directory of the filesystem, named from its root, in place of {@code target}. */
    public void bind(String source, Path target) throws IOException {
        inside("mount", "--no-canonicalize", "--bind", source, target.toString());
    }

    /** Shows commands an empty tmpfs in place of a directory of the host's. */
    public void hide(Path directory) throws IOException {
        inside("mount", "--types=tmpfs", "tmpfs", directory.toString());
    }

    /** Has the filesystem write all that it has cached. */
    public void sync() throws IOException {
        SystemCommand.check("sync", "--file-system", root().toString());
        if (filesystem == Filesystem.XFS) {
            // Its sync only writes the log. One shell does both, so that it thaws even if this process dies.
            SystemCommand.check(
                    "sh",
                    "-c",
                    "exec 3<\"$1\" && \"$0\" --freeze /dev/fd/3 && \"$0\" --unfreeze /dev/fd/3",
                    SystemCommand.require("fsfreeze", "util-linux"),
                    root().toString());
        }
    }

    /** What starts the command here, with this process's input and output. */
    public ProcessBuilder builder(UserCommand command) throws IOException {
        List<String> words = new ArrayList<>(List.of("env", "--ignore-signal=" + SIGNALS, nsenter()));
        words.addAll(namespaces());
        words.addAll(List.of("env", "--default-signal=" + SIGNALS, "--chdir=" + DIRECTORY));
        words.addAll(command.words());
        ProcessBuilder builder = new ProcessBuilder(words).inheritIO();
        command.setUp(builder.environment());
        builder.environment().put("PWD", DIRECTORY.toString());
        return builder;
    }

    @Override
    public void close() throws IOException {
        try (mountPoint) {
            holder.close();
        }
    }

    /** Runs a program of the system here as root, in the filesystem's root, and returns its output. */
    String inside(String... words) throws IOException {
        return SystemCommand.check(
                nsenter(),
                Stream.of(namespaces(), List.of("--wd"), List.of(words))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
    }

    private List<String> namespaces() {
        return List.of("--target", holder.answer(), "--mount", "--pid");
    }

    private static String nsenter() throws IOException {
        return SystemCommand.require("nsenter", "util-linux");
    }
}
