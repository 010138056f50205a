/**
 * Internal. Non-blocking byte streams over a connected socket, plain or with TLS, and the loading of certificates. It
 * knows nothing of NBD and never waits: {@code protocol} decides when TLS starts, and {@code server} waits for the
 * socket.
 *
 * <p>A transport belongs to its connection's thread. The ring's thread also uses one that is stateless.
 */
@NullMarked
package dev.dreamdisk.nbd.transport;

import org.jspecify.annotations.NullMarked;
