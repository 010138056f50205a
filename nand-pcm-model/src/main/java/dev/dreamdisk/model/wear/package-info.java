/**
 * Internal. The physics of wear: stress, recovery and raw bit error rate as pure functions of a wordline's history.
 * {@code device} keeps that history and draws the errors.
 *
 * <p>Everything here is immutable, so any thread may use it.
 */
@NullMarked
package dev.dreamdisk.model.wear;

import org.jspecify.annotations.NullMarked;
