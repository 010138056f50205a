/**
 * Internal. Knows where each page is in NAND, how it is used, and so which stream it joins. It also models the cost of
 * a map that lives in NAND. It leaves PCM to {@code tier}, and the state of blocks to {@code space}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code PageMap}, {@code MapEntry}, {@code PageUsage}, {@code StreamSelector} and
 * {@code MapCache}.
 */
@NullMarked
package dev.dreamdisk.hfsl.map;

import org.jspecify.annotations.NullMarked;
