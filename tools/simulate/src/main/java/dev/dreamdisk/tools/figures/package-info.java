/**
 * Internal. Works out ratios and shares, such as write amplification, from a drive's counters. {@code view} and
 * {@code summary} put them into sentences.
 *
 * <p>Everything here is immutable.
 */
@NullMarked
package dev.dreamdisk.tools.figures;

import org.jspecify.annotations.NullMarked;
