/**
 * Internal. Where each page is in NAND ({@code PageMap}, of {@code MapEntry} words) and how it is used
 * ({@code PageUsage}), and so which stream it joins ({@code StreamSelector}).
 * It leaves PCM to {@code tier}, and the state of blocks to {@code space}.
 * {@code MapCache} adds what a map in NAND would cost.
 */
@NullMarked
package dev.dreamdisk.hfsl.map;

import org.jspecify.annotations.NullMarked;
