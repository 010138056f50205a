/**
 * Internal. Injects failures between the host and the packages that read and write. Nothing below knows of faults, so
 * GC and {@code check} see the true data.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code FaultyRequests}, {@code FaultTable}, {@code HealedSectors}, {@code PowerCuts}, {@code UnflushedChanges},
 * {@code LastPowerLoss} and {@code WriteSurvival}.
 */
@NullMarked
package dev.dreamdisk.hfsl.fault;

import org.jspecify.annotations.NullMarked;
