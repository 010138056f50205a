/**
 * Internal. Runs the server: a thread for each connection, their memory and limits, and the ring that carries their
 * requests to the export in batches. Start at {@link dev.dreamdisk.nbd.server.NbdServer}. The wire format is in
 * {@code protocol} and encryption in {@code transport}. The caller makes the listening sockets and ends the process.
 *
 * <p>The ring's thread owns the export, {@code Dispatcher} and {@code ReplySchedule}. Each connection's thread owns
 * that connection's objects. A {@code Request}, with its header and buffer, belongs to the thread that holds it. A
 * class that threads share says how. Each listener has a further thread, which only accepts.
 */
@NullMarked
package dev.dreamdisk.nbd.server;

import org.jspecify.annotations.NullMarked;
