package dev.dreamdisk.nbd.kernel;

import dev.dreamdisk.nbd.kernel.DeviceLink.Offer;
import dev.dreamdisk.nbd.kernel.Native.Fd;
import dev.dreamdisk.nbd.server.NbdServer;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/**
 * Makes the sockets that join a server to the driver. Each is served before the driver learns of it: udev reads a
 * device as soon as it appears, and opening, closing or configuring the device can wait for that read.
 *
 * @param backend the identifier of the device
 * @param knownCuts the server's power cuts when the device was attached
 */
record SocketSupplier(NbdServer server, String backend, long knownCuts) {
    SocketSupplier(NbdServer server, String backend) {
        this(server, backend, server.powerCuts());
    }

    /** Hands a socket to the driver, and returns the device that has it. */
    interface SocketReceiver {
        NbdDevice take(Offer offer) throws IOException;
    }

    /** A device's socket. {@code ended} completes when it is closed and none of its requests is still being run. */
    record DeviceSocket(NbdDevice device, CompletableFuture<Void> ended) {}

    /** Whether the drive may have lost writes that the device's users take for done. The device then gets no socket. */
    boolean hasLostPower() {
        return server.powerCuts() != knownCuts;
    }

    /** A socket that the driver does not keep ends by itself. */
    DeviceSocket offer(SocketReceiver receiver) throws IOException {
        UnixSockets.Pair pair = UnixSockets.pair();
        try (Fd kernelEnd = pair.kernelEnd()) {
            Offer offer = new Offer(kernelEnd.fd(), server.sizeBytes(), server.transmissionFlags(), backend);
            CompletableFuture<Void> ended = server.adopt(pair.serverEnd(), knownCuts);
            return new DeviceSocket(receiver.take(offer), ended);
        }
    }
}
