/**
 * Internal. Decides which files make up a trace: it unpacks archives, leaves out copies and READMEs, and refuses damaged
 * pieces. {@code TraceReader} streams their requests, and ends with a {@code TraceDescription}. The thread that loads the
 * trace owns all of it.
 */
@NullMarked
package dev.dreamdisk.tools.trace.source;

import org.jspecify.annotations.NullMarked;
