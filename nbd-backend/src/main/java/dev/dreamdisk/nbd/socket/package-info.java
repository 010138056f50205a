/**
 * Internal. Binds and connects Unix sockets that only their owner can open, at paths of any length, and replaces those
 * of dead servers. It leaves the choice of path, and all that is said on a socket, to its caller.
 *
 * <p>Everything here is thread-safe.
 */
@NullMarked
package dev.dreamdisk.nbd.socket;

import org.jspecify.annotations.NullMarked;
