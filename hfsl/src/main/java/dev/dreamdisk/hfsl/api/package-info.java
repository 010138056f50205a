/**
 * The stable Java API: open an image without NBD, simulate a drive, and write GC, placement and stream policies.
 * {@code Drive} is the top layer of the HFSL. The other types are its bottom layer, and import no other package.
 *
 * <p>Threads may share a {@code Drive}, and take turns. A policy is called by one thread at a time.
 *
 * <p>Other packages may use every type here.
 */
@NullMarked
package dev.dreamdisk.hfsl.api;

import org.jspecify.annotations.NullMarked;
