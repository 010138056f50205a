/**
 * Internal. Codes a wordline's bits into cell levels and back. Start at
 * {@link dev.dreamdisk.dream.wordline.WordlineCodec}. docs/how-it-works/coding.md describes the codes, whose output
 * must not change once released. Error correction, and the wear that the levels cause, are in the device model.
 *
 * <p>A codec, a forecast or a set of cells belongs to one thread. The codes and their tables are immutable and shared.
 */
@NullMarked
package dev.dreamdisk.dream.wordline;

import org.jspecify.annotations.NullMarked;
