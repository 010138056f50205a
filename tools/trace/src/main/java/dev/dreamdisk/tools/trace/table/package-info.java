/**
 * Internal. Finds which column of a table holds what: by its header, by the shape of a published format, or by the user's
 * numbers. {@code TableDetector} gives a {@code TableSample} with its {@code TableLayout}; {@code OperationNames} and {@code
 * ScsiOpcodes} say what the operations mean. Layouts do not change once built, and the thread that loads the trace owns the
 * rest.
 */
@NullMarked
package dev.dreamdisk.tools.trace.table;

import org.jspecify.annotations.NullMarked;
