package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.DiskImage;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.Linux;
import dev.dreamdisk.tools.scratch.MountPoint;
import dev.dreamdisk.tools.scratch.Sandbox;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import dev.dreamdisk.tools.scratch.UserCommand;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;

/**
 * An image, mounted where the program had its files. Only a thread of {@link MountThreads} may make one. This process
 * does not serve the image, so it can read the files itself.
 */
final class StateMount implements Closeable {
    private static final Path ROOT = MountPoint.BASE.resolve("private/root");
    private static final long MS_BIND = 1 << 12;
    private static final int MNT_DETACH = 2;

    /** The filesystem did not recover from the cut. */
    static final class BrokenFilesystemException extends IOException {
        private static final long serialVersionUID = 1;

        BrokenFilesystemException(String message, Throwable cause) {
            super(message, cause);
        }
    }

    private final ScratchPlan plan;
    private final Resources mounted = new Resources();
    private final AckedFile acked = new AckedFile(MountPoint.BASE);

    StateMount(DiskImage image, ScratchPlan plan) throws IOException {
        this.plan = plan;
        Files.createDirectories(
                ROOT, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        MountPoint.makeWithin(MountPoint.BASE);
        // All states of a run have one UUID, which Btrfs and XFS mind.
        if (plan.filesystem() == Filesystem.BTRFS) {
            BtrfsIdentity.renew(image);
        }
        String options = plan.mountOptions() + (plan.filesystem() == Filesystem.XFS ? ",nouuid" : "") + ",loop";
        try {
            SystemCommand.check(
                    "mount",
                    "--no-mtab",
                    "--no-canonicalize",
                    "--internal-only",
                    "--types=" + plan.filesystem(),
                    "--options=" + options,
                    image.path().toString(),
                    ROOT.toString());
        } catch (IOException failure) {
            String said = String.valueOf(failure.getMessage())
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceFirst("^(mount failed: |mount: |" + ROOT + ": )+", "");
            // A mount that says nothing was killed.
            throw said.isEmpty() || said.contains("loop device") || said.contains("unknown filesystem type")
                    ? new IOException("cannot mount a state: " + said, failure)
                    : new BrokenFilesystemException("it does not mount: " + said, failure);
        }
        unmountLater(ROOT);
    }

    FileListing files() throws BrokenFilesystemException {
        try {
            return FileListing.of(ROOT, plan::shown);
        } catch (IOException | DirectoryIteratorException failure) {
            throw new BrokenFilesystemException(
                    "its files cannot be read: "
                            + String.valueOf(failure.getMessage()).replace(ROOT + "/", ""),
                    failure);
        }
    }

    /**
     * Puts the files in their places, and returns what starts the command among them, in a PID namespace of its own.
     * When the command ends, the kernel kills all that it left running. Call this once.
     *
     * @param wrapper a program that runs the rest of its arguments
     * @param init the namespace's first process, which gets the command as further arguments
     */
    ProcessBuilder builder(UserCommand command, AckedFile.Promises promises, List<String> wrapper, List<String> init)
            throws IOException {
        bind(ScratchPlan.WORK, Sandbox.DIRECTORY);
        for (int index = 0; index < plan.paths().size(); index++) {
            bind(ScratchPlan.standIn(index), plan.paths().get(index));
        }
        if (plan.allowsOwnSharedMemory()) {
            emptySharedMemory();
        }
        List<String> words = new ArrayList<>(wrapper);
        words.addAll(List.of("unshare", "--pid", "--fork", "--kill-child", "--mount-proc"));
        words.addAll(init);
        words.addAll(command.words());
        ProcessBuilder builder = new ProcessBuilder(words).directory(Sandbox.DIRECTORY.toFile());
        command.setUp(builder.environment());
        builder.environment().put("PWD", Sandbox.DIRECTORY.toString());
        builder.environment().put("ACKED", acked.write(promises).toString());
        return builder;
    }

    /** Whether the command has looked at $ACKED. */
    boolean promisesWereUsed() throws IOException {
        return acked.wasUsed();
    }

    @Override
    public void close() throws IOException {
        mounted.close();
    }

    /** As a power cut would leave it. What a killed server leaves there goes with it. */
    private void emptySharedMemory() throws IOException {
        Path target = ScratchPlan.SHARED_MEMORY;
        Linux.check(CALLS.mount("tmpfs", target.toString(), "tmpfs", 0, ""), "cannot mount a tmpfs on " + target);
        unmountLater(target);
    }

    private void bind(String source, Path target) throws IOException {
        Linux.check(
                CALLS.mount(ROOT.resolve(source).toString(), target.toString(), "none", MS_BIND, ""),
                "cannot show the state's files in " + target);
        unmountLater(target);
    }

    private void unmountLater(Path target) {
        mounted.keep(() -> Linux.check(CALLS.umount2(target.toString(), MNT_DETACH), "cannot unmount " + target));
    }
}
