package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.Linux;
import dev.dreamdisk.tools.scratch.MountPoint;
import dev.dreamdisk.tools.scratch.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import jnr.ffi.Pointer;

/**
 * Runs tasks on threads that each have a mount namespace of their own. No other process sees their mounts, and the kernel
 * undoes them however this process ends. A {@code Sandbox} for each state would cost a dozen more processes.
 */
final class MountThreads {
    private static final int CLONE_NEWNS = 0x20000;
    private static final int CLONE_NEWIPC = 0x8000000;
    private static final int CLONE_NEWNET = 0x40000000;
    private static final long MS_REC_SLAVE = 1 << 14 | 1 << 19;
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;
    private static final long SIOCSIFFLAGS = 0x8914;
    private static final int IFREQ_BYTES = 40;
    private static final int IFREQ_FLAGS = 16;
    private static final short IFF_UP = 1;

    private MountThreads() {}

    /** Runs the task once, on the host's network. */
    static <T> T alone(Callable<T> task) throws IOException {
        return run(1, false, task).get(0);
    }

    /** Runs the task on so many threads at once. With {@code ownNetwork}, servers on one port do not meet. */
    static <T> List<T> run(int threads, boolean ownNetwork, Callable<T> task) throws IOException {
        requireLoopDevices();
        List<T> results = new ArrayList<>();
        // It waits for every thread, whichever of them fail.
        try (Resources running = new Resources()) {
            running.keep(new MountPoint());
            for (int thread = 0; thread < threads; thread++) {
                Future<T> future = Threads.call("state-mount", () -> {
                    isolate(ownNetwork);
                    return task.call();
                });
                running.keep(() -> results.add(Threads.await(future)));
            }
        }
        return results;
    }

    /** Runs the task once, with the host's mounts. The processes that it starts share System V IPC with no others. */
    static <T> T withOwnIpc(Callable<T> task) throws IOException {
        return Threads.await(Threads.call("own-ipc", () -> {
            unshare(CLONE_NEWIPC);
            return task.call();
        }));
    }

    private static void unshare(int namespaces) throws IOException {
        Linux.check(CALLS.unshare(namespaces), "cannot make a namespace, which needs root");
    }

    /** Without them, mount fails in a way that reads as the filesystem's fault. */
    private static void requireLoopDevices() throws IOException {
        if (!Files.exists(Path.of("/dev/loop-control"))) {
            try {
                SystemCommand.check("modprobe", "loop");
            } catch (IOException missing) {
                throw new IOException(
                        "states are mounted on loop devices, and this machine has none; load their driver (modprobe loop)",
                        missing);
            }
        }
    }

    private static void isolate(boolean ownNetwork) throws IOException {
        unshare(CLONE_NEWNS | CLONE_NEWIPC | (ownNetwork ? CLONE_NEWNET : 0));
        Linux.check(CALLS.mount("none", "/", "none", MS_REC_SLAVE, ""), "cannot keep mounts from the host");
        Linux.check(
                CALLS.mount("tmpfs", MountPoint.BASE.toString(), "tmpfs", 0, "mode=755"),
                "cannot mount a tmpfs on " + MountPoint.BASE);
        if (ownNetwork) {
            int socket = Linux.check(CALLS.socket(AF_INET, SOCK_DGRAM | Linux.O_CLOEXEC, 0), "cannot make a socket");
            try {
                Pointer request = Linux.struct(IFREQ_BYTES);
                request.putString(0, "lo", IFREQ_FLAGS, US_ASCII);
                request.putShort(IFREQ_FLAGS, IFF_UP);
                Linux.check(CALLS.ioctl(socket, SIOCSIFFLAGS, request), "cannot bring up a loopback interface");
            } finally {
                CALLS.close(socket);
            }
        }
    }
}
