/**
 * The stable Java API: open an image without NBD, and write GC and placement policies. {@code Drive} is the top of the
 * HFSL, and leaves the work to {@code drive}. The rest is its bottom, and imports no other package.
 */
@NullMarked
package dev.dreamdisk.hfsl.api;

import org.jspecify.annotations.NullMarked;
