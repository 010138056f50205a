/**
 * Internal. Infers the units of a table's times, offsets and sizes from its first rows, or refuses where they leave a
 * doubt. Other packages use only {@code UnitInference}. The thread that loads the trace owns all of it.
 */
@NullMarked
package dev.dreamdisk.tools.trace.unit;

import org.jspecify.annotations.NullMarked;
