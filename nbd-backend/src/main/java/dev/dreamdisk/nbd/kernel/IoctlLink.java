package dev.dreamdisk.nbd.kernel;

import dev.dreamdisk.nbd.kernel.Native.Descriptor;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * The driver's ioctl interface (linux/nbd.h). The device lives as long as a thread of ours waits in NBD_DO_IT, so it
 * ends with the server. Used by one thread at a time.
 */
final class IoctlLink implements Link {
    private static final int SET_SOCK = 0xab00;
    private static final int SET_BLKSIZE = 0xab01;
    private static final int DO_IT = 0xab03;
    private static final int CLEAR_SOCK = 0xab04;
    private static final int SET_SIZE_BLOCKS = 0xab07;
    private static final int DISCONNECT = 0xab08;
    private static final int SET_TIMEOUT = 0xab09;
    private static final int SET_FLAGS = 0xab0a;
    private static final int O_RDONLY = 0;
    private static final int SIG_BLOCK = 0;
    private static final int SIGSET_BYTES = 128;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private CompletableFuture<Void> ended = new CompletableFuture<>();

    @Override
    public void connect(NbdDevice device, Offer offer) throws IOException {
        // These calls would add our socket to another's device, and change its size.
        if (device.isConfigured()) {
            throw new Native.Failure("cannot attach " + device, Native.EBUSY);
        }
        CompletableFuture<Void> run = new CompletableFuture<>();
        CompletableFuture<Void> configured = new CompletableFuture<>();
        Thread thread = new Thread(() -> hold(device, offer, configured, run), "nbd-ioctl");
        thread.setDaemon(true);
        thread.start();
        ended = run;
        Poll.until(PATIENCE, () -> run.isDone() || (configured.isDone() && device.hasSize()));
        try {
            run.getNow(null);
        } catch (CompletionException e) {
            throw (IOException) e.getCause();
        }
        if (run.isDone() || !device.hasSize()) {
            throw new IOException(device + " did not start; see the kernel's log (dmesg)");
        }
    }

    @Override
    public void disconnect(NbdDevice device) throws IOException {
        try (Descriptor node = Native.open(device.toString(), O_RDONLY)) {
            ioctl("cannot detach " + device, node, DISCONNECT, 0);
        }
        Poll.until(PATIENCE, ended::isDone);
    }

    private static void hold(
            NbdDevice device, Offer offer, CompletableFuture<Void> configured, CompletableFuture<Void> run) {
        String what = "cannot attach " + device;
        try {
            blockSignals();
            try (Descriptor node = Native.open(device.toString(), O_RDONLY)) {
                // First, because it fails if another process is setting this device up.
                ioctl(what, node, SET_SOCK, offer.fd());
                try {
                    ioctl(what, node, SET_BLKSIZE, BLOCK_BYTES);
                    ioctl(what, node, SET_SIZE_BLOCKS, offer.sizeBytes() / BLOCK_BYTES);
                    ioctl(what, node, SET_FLAGS, offer.flags());
                    ioctl(what, node, SET_TIMEOUT, 0);
                    configured.complete(null);
                    ioctl(what, node, DO_IT, 0);
                } finally {
                    ioctl(what, node, CLEAR_SOCK, 0);
                }
            }
            run.complete(null);
        } catch (IOException e) {
            run.completeExceptionally(e);
        }
    }

    /** A signal that reaches the waiting thread, SIGTERM included, makes the driver drop the device unsynced. */
    private static void blockSignals() throws IOException {
        byte[] all = new byte[SIGSET_BYTES];
        Arrays.fill(all, (byte) -1);
        // On Linux this changes the calling thread only.
        Native.call("cannot block signals", libc -> libc.sigprocmask(SIG_BLOCK, all, null));
    }

    private static void ioctl(String what, Descriptor node, int request, long argument) throws IOException {
        Native.call(what, libc -> libc.ioctl(node.fd(), request, argument));
    }
}
