/**
 * Internal. Runs connections: their threads, memory and limits, and the ring to the one thread that runs the export in
 * batches. {@link dev.dreamdisk.nbd.server.NbdServer} is its face. It leaves the meaning of bytes to {@code protocol},
 * encryption to {@code transport}, and making sockets and ending the process to its caller.
 */
@NullMarked
package dev.dreamdisk.nbd.server;

import org.jspecify.annotations.NullMarked;
