/**
 * Internal. Cuts a trace's lines into fields and numbers, without allocating for plain ones, and counts the lines that
 * notes are about. It knows no format. The thread that loads the trace owns all of it.
 */
@NullMarked
package dev.dreamdisk.tools.trace.line;

import org.jspecify.annotations.NullMarked;
