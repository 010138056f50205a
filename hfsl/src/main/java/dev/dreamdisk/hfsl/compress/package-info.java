/**
 * Internal. Turns single pages into their stored form and back. It leaves their packing into wordlines to
 * {@code stage}, and their coding to the model.
 */
@NullMarked
package dev.dreamdisk.hfsl.compress;

import org.jspecify.annotations.NullMarked;
