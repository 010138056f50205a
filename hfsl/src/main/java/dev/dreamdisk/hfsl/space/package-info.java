/**
 * Internal. The state of each block ({@code Blocks}), which wordline each of the {@code Streams} programs next
 * ({@code Allocator}), in which block ({@code BlockCursor}) and how many pages it takes ({@code Packing}). It leaves
 * the ranking of free blocks to a policy, and the emptying of full ones to {@code gc}.
 */
@NullMarked
package dev.dreamdisk.hfsl.space;

import org.jspecify.annotations.NullMarked;
