/** The stable Java API: open an image without NBD, and write GC and placement policies. */
@NullMarked
package dev.dreamdisk.hfsl.api;

import org.jspecify.annotations.NullMarked;
