/**
 * Internal. Holds the pages that wait for a wordline. It is the only package that changes where a page lives, so it
 * keeps the map and PCM in step. It leaves the choice of pages to {@code write} and {@code gc}, and of blocks to
 * {@code space}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code WordlineAssembler}, {@code PageCopies}, {@code SteadyLayout} and {@code WaitingPages}.
 */
@NullMarked
package dev.dreamdisk.hfsl.stage;

import org.jspecify.annotations.NullMarked;
