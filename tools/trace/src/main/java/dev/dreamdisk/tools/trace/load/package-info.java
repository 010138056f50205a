/**
 * Internal. Reads the files of a trace into one {@code Spool}, in order of time. Other modules start at {@code
 * LoadedTrace}. The command's thread loads a trace, and any thread may then replay the spool.
 */
@NullMarked
package dev.dreamdisk.tools.trace.load;

import org.jspecify.annotations.NullMarked;
