/**
 * Internal. Joins a running server to a device of the Linux nbd driver, keeps the two joined through pauses and
 * restarts, and parts them without losing data. {@link dev.dreamdisk.nbd.kernel.Attacher} is the way in. It also holds
 * the few other things that a server needs of Linux and Java lacks, such as inherited sockets and the shields against
 * a shortage of memory. The C library is loaded on first use.
 *
 * <p>It leaves the protocol and every request to {@code server}, the image and its lock to the caller, and all I/O on
 * the device to child processes. The driver's behaviour is that of drivers/block/nbd.c in Linux 6.1 and 6.12.
 */
@NullMarked
package dev.dreamdisk.nbd.kernel;

import org.jspecify.annotations.NullMarked;
