/** Internal. Reads block traces of any known format as one stream of requests. */
@NullMarked
package dev.dreamdisk.tools.trace;

import org.jspecify.annotations.NullMarked;
