/**
 * Internal. Keeps the state of each block, and decides which wordline each stream programs next and how many pages that
 * takes. It leaves the ranking of free blocks to a policy, and the emptying of full ones to {@code gc}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code Blocks}, {@code BlockAges}, {@code StreamIds}, {@code WordlineAllocator}, {@code BlockCursor}
 * and {@code WordlinePacking}.
 */
@NullMarked
package dev.dreamdisk.hfsl.space;

import org.jspecify.annotations.NullMarked;
