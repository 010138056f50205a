/**
 * Internal. Creates and opens drives, wires their components together, and recovers from failures of the host. It is
 * the way in for the tools: {@code Images} opens a drive, and {@code Hfsl} is the open drive. Every decision about a
 * page is left to {@code write}, {@code read} and {@code gc}.
 *
 * <p>One thread, the drive's thread, owns an open drive, except where a class or a method says otherwise.
 *
 * <p>Other packages may use {@code Images}, {@code RunOptions}, {@code Hfsl}, {@code TracedDrive}, {@code SteadyTable},
 * {@code ModelledHost}, {@code Inspector}, {@code Checker},
 * {@code FaultInjector}, {@code RequestsInFlight}, {@code WritePreparer}, {@code ReadFinisher}, {@code StartedSync},
 * {@code SettingWarnings} and {@code PageSizer}.
 */
@NullMarked
package dev.dreamdisk.hfsl.drive;

import org.jspecify.annotations.NullMarked;
