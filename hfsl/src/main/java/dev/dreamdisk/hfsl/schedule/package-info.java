/**
 * Internal. The one way to the chips ({@code Flash}, told the {@code Load} of each program, and {@code PcmChannels}):
 * command queues, and the modelled time that commands take on the hardware ({@code Timeline}). It knows no logical
 * address, and leaves wear and errors to the model's {@code device}.
 */
@NullMarked
package dev.dreamdisk.hfsl.schedule;

import org.jspecify.annotations.NullMarked;
