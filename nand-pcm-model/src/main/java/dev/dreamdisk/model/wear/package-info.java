/**
 * Internal. The physics: stress, recovery and raw bit error rate as pure functions of a wordline's history. It leaves
 * keeping that history, and drawing the errors, to {@code device}.
 */
@NullMarked
package dev.dreamdisk.model.wear;

import org.jspecify.annotations.NullMarked;
