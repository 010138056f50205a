/**
 * Internal. The only way to the chips: it queues, times and counts each command. It knows no logical address, and
 * leaves wear and errors to the model's {@code device}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code Flash}, {@code PcmChannels}, {@code Timeline} and {@code PendingProgram}.
 */
@NullMarked
package dev.dreamdisk.hfsl.schedule;

import org.jspecify.annotations.NullMarked;
