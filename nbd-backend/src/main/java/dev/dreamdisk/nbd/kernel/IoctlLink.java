package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.kernel.Native.Fd;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The driver's ioctl interface (linux/nbd.h). The device lives as long as its one socket, so it ends with the server.
 */
final class IoctlLink implements DeviceLink {
    static final int CLEAR_SOCK = 0xab04;

    private static final int SET_SOCK = 0xab00;
    private static final int SET_BLKSIZE = 0xab01;
    private static final int SET_SIZE_BLOCKS = 0xab07;
    private static final int DISCONNECT = 0xab08;
    private static final int SET_TIMEOUT = 0xab09;
    private static final int SET_FLAGS = 0xab0a;
    private static final Duration HOLDER_TIMEOUT = Duration.ofMinutes(3);

    private @Nullable Process holder;

    @Override
    public void connect(NbdDevice device, Offer offer) throws IOException {
        String what = "cannot attach " + device;
        // These calls would add our socket to another's device, and change its size.
        if (device.isConfigured()) {
            throw new Native.Failure(what, Native.EBUSY);
        }
        try (Fd node = Native.open(device.toString(), Native.O_RDONLY)) {
            // First, because it fails if another process is setting this device up.
            ioctl(what, node, SET_SOCK, offer.fd());
            try {
                ioctl(what, node, SET_BLKSIZE, BLOCK_BYTES);
                ioctl(what, node, SET_SIZE_BLOCKS, offer.sizeBytes() / BLOCK_BYTES);
                ioctl(what, node, SET_FLAGS, offer.flags());
                // This interface takes no new socket, so a time-out would end the device of a slow server.
                ioctl(what, node, SET_TIMEOUT, 0);
                holder = start(device);
            } catch (IOException e) {
                ioctl(what, node, CLEAR_SOCK, 0);
                throw e;
            }
        }
    }

    @Override
    public void disconnect(NbdDevice device) throws IOException {
        try (Fd node = Native.open(device.toString(), Native.O_RDONLY)) {
            ioctl("cannot detach " + device, node, DISCONNECT, 0);
        }
        Poll.until(HOLDER_TIMEOUT, () -> holder == null || !holder.isAlive());
    }

    static void ioctl(String what, Fd node, int request, long argument) throws IOException {
        Native.call(what, libc -> libc.ioctl(node.fd(), request, argument));
    }

    private static Process start(NbdDevice device) throws IOException {
        Process process = IoctlHolder.start(device);
        if (!Poll.until(HOLDER_TIMEOUT, () -> !process.isAlive() || device.hasSize())) {
            process.destroyForcibly();
            throw new IOException(device + " did not start; see the kernel's log (dmesg)");
        }
        if (!process.isAlive()) {
            String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            throw new IOException(device + " did not start (" + output + "); see the kernel's log (dmesg)");
        }
        return process;
    }
}
