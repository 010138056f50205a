/** Internal. Copies an image that may be changing. It leaves the files to {@code model.image}, and the server to {@code control}. */
@NullMarked
package dev.dreamdisk.tools.copy;

import org.jspecify.annotations.NullMarked;
