/** Internal. Reads the files of a trace into one spool, in order of time. The command's thread loads a trace, and any may then replay the spool. */
@NullMarked
package dev.dreamdisk.tools.trace.load;

import org.jspecify.annotations.NullMarked;
