/**
 * Internal. Holds the pages that wait for a wordline, and is the only package that changes where a page lives, so it
 * keeps the map and PCM in step. {@code Assembler}, {@code PageCopies} and {@code WaitingPages} are the face. It leaves
 * the choice of pages to {@code write} and {@code gc}, and of blocks to {@code space}.
 */
@NullMarked
package dev.dreamdisk.hfsl.stage;

import org.jspecify.annotations.NullMarked;
