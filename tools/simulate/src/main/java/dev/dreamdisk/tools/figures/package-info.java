/** Internal. The ratios and shares that follow from a drive's counters. They are immutable. */
@NullMarked
package dev.dreamdisk.tools.figures;

import org.jspecify.annotations.NullMarked;
