/**
 * Internal. Runs one command on a temporary filesystem, records the requests that reach its disk, and attributes them
 * to files. It knows nothing of flash.
 *
 * <p>The command's thread owns these classes. While the user's command runs, the ring's thread and the file watcher's
 * also work here, and the classes that they touch say so.
 */
@NullMarked
package dev.dreamdisk.tools.scratch;

import org.jspecify.annotations.NullMarked;
