package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a device joined to a live server, on a thread of its own. Thread-safe.
 *
 * <p>Only the request time-out ever ends a request that was sent to a dead server, and the driver cannot tell a dead
 * server from a slow or paused one: it drops the socket of either. So a live server gives it a new one, and turns the
 * time-out off until the device has caught up, or the same requests might be sent again for ever.
 */
final class Lifeline {
    private static final Logger LOG = LoggerFactory.getLogger(Lifeline.class);
    private static final Duration STEP = Duration.ofSeconds(1);

    /** The driver discards a socket without an error while it takes the one before for live. */
    private static final int MAX_DISCARDS = 3;

    private final NbdDevice device;
    private final SocketSupplier supply;
    private final @Nullable NetlinkLink netlink;
    private final Runnable onPowerCut;

    // Guarded by this.
    private boolean cut;
    private boolean untimed;

    private volatile boolean lost;
    private volatile boolean endExpected;

    private Lifeline(NbdDevice device, SocketSupplier supply, DeviceLink link, Runnable onPowerCut) {
        this.onPowerCut = onPowerCut;
        this.device = device;
        this.supply = supply;
        netlink = link instanceof NetlinkLink able ? able : null;
    }

    /** {@code onPowerCut} is run on its thread, as its last act, if that is how the device was lost. */
    static Lifeline start(
            SocketSupplier supply, DeviceLink link, SocketSupplier.Connection first, Runnable onPowerCut) {
        Lifeline lifeline = new Lifeline(first.device(), supply, link, onPowerCut);
        Thread thread = new Thread(() -> lifeline.run(first.ended()), "nbd-lifeline");
        thread.setDaemon(true);
        thread.start();
        return lifeline;
    }

    /** Whether the device has been disconnected for good. */
    boolean isLost() {
        return lost;
    }

    /** From now on, losing the device is no news. */
    void expectEnd() {
        endExpected = true;
    }

    /** Gives the driver no more sockets, and leaves the time-out on. */
    synchronized void cut() {
        cut = true;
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
                    && !Poll.until(STEP, () -> !isOurs() || supply.hasLostPower())) {
                CompletableFuture<Void> ended = rejoin();
                if (ended == null) {
                    break;
                }
                if (Poll.until(STEP, ended::isDone)) {
                    discards++;
                } else {
                    discards = 0;
                    LOG.warn("{} went unanswered for too long, so the kernel is sending its requests again", device);
                    follow(ended);
                }
            }
        } catch (IOException refused) {
            LOG.debug("{}", refused.getMessage());
        }
        restoreTimeout();
        boolean lostPower = supply.hasLostPower();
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

    /** Left alone, the driver would hold them for a server to come. With ioctl, the socket's end has done it. */
    private void failRequests() {
        try {
            if (netlink != null && isOurs()) {
                netlink.disconnect(device);
            }
        } catch (IOException detached) {
            LOG.debug("{}", detached.getMessage());
        }
    }

    private void follow(CompletableFuture<Void> ended) throws IOException {
        boolean caughtUp = false;
        while (!caughtUp) {
            caughtUp = Poll.until(STEP, () -> ended.isDone() || device.isIdle());
        }
        restoreTimeout();
        ended.join();
    }

    /** Null, or a failure, if the device was detached and not just dropped. */
    private synchronized @Nullable CompletableFuture<Void> rejoin() throws IOException {
        NetlinkLink link = netlink;
        if (cut || link == null || !isOurs()) {
            return null;
        }
        SocketSupplier.Connection connection = supply.offer(offer -> {
            link.rejoin(device, offer);
            return device;
        });
        untimed = true;
        return connection.ended();
    }

    private synchronized void restoreTimeout() {
        try {
            if (untimed && netlink != null && isOurs()) {
                netlink.restoreTimeout(device, supply.backend());
            }
            untimed = false;
        } catch (IOException detached) {
            LOG.debug("{}", detached.getMessage());
        }
    }

    private boolean isOurs() {
        return device.backend().equals(supply.backend());
    }
}
