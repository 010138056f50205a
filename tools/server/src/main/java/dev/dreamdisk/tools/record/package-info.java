/**
 * Internal. Records the requests that an export gets, with the compressed size of each page and none of its contents.
 *
 * <p>Requests are recorded on the ring's thread. The command's thread opens and closes the file.
 */
@NullMarked
package dev.dreamdisk.tools.record;

import org.jspecify.annotations.NullMarked;
