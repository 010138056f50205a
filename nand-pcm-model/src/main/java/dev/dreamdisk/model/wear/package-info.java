/** Internal. The physics: stress, recovery and raw bit error rate as pure functions of a wordline's history. */
@NullMarked
package dev.dreamdisk.model.wear;

import org.jspecify.annotations.NullMarked;
