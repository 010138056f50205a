/**
 * Internal. Attaches a running server to a device of the Linux nbd driver, keeps it attached through pauses and
 * restarts, and detaches it without losing data. Start at {@link dev.dreamdisk.nbd.kernel.Attacher}. The package also
 * has the few other Linux calls that a server needs and Java lacks, such as inherited sockets and protection from the
 * OOM killer. The C library is loaded on first use.
 *
 * <p>The protocol and all requests belong to {@code server}, the image and its lock to the caller, and all I/O on the
 * device to child processes. The driver's behaviour is that of drivers/block/nbd.c in Linux 6.1 and 6.12.
 *
 * <p>Calls run on the caller's thread, and one thread at a time uses an instance unless its class says otherwise.
 * Static methods are safe on any thread.
 */
@NullMarked
package dev.dreamdisk.nbd.kernel;

import org.jspecify.annotations.NullMarked;
