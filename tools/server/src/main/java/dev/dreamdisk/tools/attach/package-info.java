/**
 * Internal. What {@code serve} needs to run as a systemd service: socket activation, readiness messages, a warning for
 * an image that memory cannot hold, and closing resources in order. The nbd driver and the C library are in
 * {@code nbd.kernel}. The command decides the order of starting and stopping, and the units in {@code systemd/} that of
 * a machine's shutdown.
 *
 * <p>The command's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.tools.attach;

import org.jspecify.annotations.NullMarked;
