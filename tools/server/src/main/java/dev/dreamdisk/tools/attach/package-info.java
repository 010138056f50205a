/**
 * Internal. What {@code serve} needs to be a device of the kernel and a service of systemd: the {@code --attach}
 * options, the warning of an image that memory cannot hold, socket activation and readiness messages.
 *
 * <p>It leaves the driver and the C library to {@code nbd.kernel}, the order of starting and stopping to the command,
 * and the order of a shutdown to the units in {@code systemd/}.
 */
@NullMarked
package dev.dreamdisk.tools.attach;

import org.jspecify.annotations.NullMarked;
