package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives the driver a new socket whenever it drops that of a live server. Runs on a thread of its own; any thread may
 * call it.
 *
 * <p>Only the request time-out ever ends a request that was sent to a dead server, and the driver cannot tell a dead
 * server from a slow or paused one: it drops the socket of either. So a live server gives it a new one, and turns the
 * time-out off until the device has caught up, or the same requests might be sent again for ever.
 */
final class Reconnector {
    private static final Logger LOG = LoggerFactory.getLogger(Reconnector.class);
    private static final Duration POLL_PERIOD = Duration.ofSeconds(1);

    /** The driver silently discards a new socket while it still thinks that the previous one is live. */
    private static final int MAX_DISCARDS = 3;

    private final NbdDevice device;
    private final SocketSupplier supplier;
    private final @Nullable NetlinkLink netlink;
    private final Runnable onPowerCut;

    // Guarded by this.
    private boolean stopped;
    private boolean timeoutDisabled;

    private volatile boolean lost;
    private volatile boolean endExpected;

    private Reconnector(NbdDevice device, SocketSupplier supplier, DeviceLink link, Runnable onPowerCut) {
        this.onPowerCut = onPowerCut;
        this.device = device;
        this.supplier = supplier;
        netlink = link instanceof NetlinkLink able ? able : null;
    }

    /** Starts the thread. If a power cut takes the device away, the thread runs {@code onPowerCut} and ends. */
    static Reconnector start(
            SocketSupplier supplier, DeviceLink link, SocketSupplier.DeviceSocket first, Runnable onPowerCut) {
        Reconnector reconnector = new Reconnector(first.device(), supplier, link, onPowerCut);
        Thread thread = new Thread(() -> reconnector.run(first.ended()), "nbd-reconnector");
        thread.setDaemon(true);
        thread.start();
        return reconnector;
    }

    /** Whether the device has been disconnected for good. */
    boolean isLost() {
        return lost;
    }

    /** Suppresses the warning about a lost device, for a deliberate detach. */
    void expectEnd() {
        endExpected = true;
    }

    /** Gives the driver no more sockets, and leaves the time-out on. */
    synchronized void stop() {
        stopped = true;
        restoreTimeout();
    }

    private void run(CompletableFuture<Void> first) {
        IoFlusher.markThread();
        first.join();
        try {
            int discards = 0;
            // A device that is being detached keeps its identifier for a moment.
            while (discards < MAX_DISCARDS
                    && netlink != null
                    && !Poll.until(POLL_PERIOD, () -> !isOurs() || supplier.hasLostPower())) {
                CompletableFuture<Void> ended = rejoin();
                if (ended == null) {
                    break;
                }
                if (Poll.until(POLL_PERIOD, ended::isDone)) {
                    discards++;
                } else {
                    discards = 0;
                    LOG.warn("{} went unanswered for too long, so the kernel is sending its requests again", device);
                    awaitCatchUp(ended);
                }
            }
        } catch (IOException refused) {
            LOG.debug("{}", refused.getMessage());
        }
        restoreTimeout();
        boolean lostPower = supplier.hasLostPower();
        if (lostPower) {
            failRequests();
        }
        lost = true;
        if (lostPower) {
            onPowerCut.run();
        } else if (!endExpected) {
            LOG.warn("{} has been disconnected; restart the server to attach it again", device);
        }
    }

    /**
     * Fails the queued requests, which the driver would hold for the next server. With ioctl, closing the socket does
     * that.
     */
    private void failRequests() {
        try {
            if (netlink != null && isOurs()) {
                netlink.disconnect(device);
            }
        } catch (IOException detached) {
            LOG.debug("{}", detached.getMessage());
        }
    }

    private void awaitCatchUp(CompletableFuture<Void> ended) throws IOException {
        boolean caughtUp = false;
        while (!caughtUp) {
            caughtUp = Poll.until(POLL_PERIOD, () -> ended.isDone() || device.isIdle());
        }
        restoreTimeout();
        ended.join();
    }

    /** Gives the driver a new socket, and returns its end. Returns null or throws if the device has been detached. */
    private synchronized @Nullable CompletableFuture<Void> rejoin() throws IOException {
        NetlinkLink link = netlink;
        if (stopped || link == null || !isOurs()) {
            return null;
        }
        SocketSupplier.DeviceSocket connection = supplier.offer(offer -> {
            link.rejoin(device, offer);
            return device;
        });
        timeoutDisabled = true;
        return connection.ended();
    }

    private synchronized void restoreTimeout() {
        try {
            if (timeoutDisabled && netlink != null && isOurs()) {
                netlink.restoreTimeout(device, supplier.backend());
            }
            timeoutDisabled = false;
        } catch (IOException detached) {
            LOG.debug("{}", detached.getMessage());
        }
    }

    private boolean isOurs() {
        return device.backend().equals(supplier.backend());
    }
}
