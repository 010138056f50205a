/**
 * Internal. Copies an image, even while it is being served. The file operations are in {@code model.image}, and talking
 * to the server is in {@code control}.
 *
 * <p>A copy runs on the command's thread.
 */
@NullMarked
package dev.dreamdisk.tools.copy;

import org.jspecify.annotations.NullMarked;
