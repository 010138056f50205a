package dev.dreamdisk.nbd.kernel;

import java.io.IOException;

/** One of the driver's two interfaces, which joins one socket to one device. */
interface DeviceLink {
    /** Sectors of 512 bytes let the smallest writes through. The driver's default is 1024. */
    int BLOCK_BYTES = 512;

    /**
     * What the driver would otherwise learn from a handshake.
     *
     * @param fd the kernel's end of the socket pair
     * @param flags the transmission flags
     * @param backend the text that a later server must repeat to take the device back
     */
    record Offer(int fd, long sizeBytes, int flags, String backend) {}

    /** Fails with EBUSY while the device is another's. */
    void connect(NbdDevice device, Offer offer) throws IOException;

    void disconnect(NbdDevice device) throws IOException;
}
