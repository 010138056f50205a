/**
 * Internal. Brings an image of an older format up to today's layout as it is opened, so that no other package has to
 * know the older one.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code Migration}.
 */
@NullMarked
package dev.dreamdisk.hfsl.migrate;

import org.jspecify.annotations.NullMarked;
