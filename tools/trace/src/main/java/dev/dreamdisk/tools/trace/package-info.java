/**
 * Internal. Reads block traces of any known format as runs of requests. It knows no drive, and leaves merging the
 * runs and fitting them to one to {@code replay}.
 */
@NullMarked
package dev.dreamdisk.tools.trace;

import org.jspecify.annotations.NullMarked;
