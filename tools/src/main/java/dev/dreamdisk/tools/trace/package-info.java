/**
 * Internal. Reads block traces of any known format as one stream of requests. It knows no drive, and leaves fitting the
 * requests to one to {@code replay}.
 */
@NullMarked
package dev.dreamdisk.tools.trace;

import org.jspecify.annotations.NullMarked;
