/**
 * Internal. Puts pages together from wherever their sectors are. It moves nothing: it lists weak wordlines, and leaves
 * their rewriting to {@code gc}.
 *
 * <p>The drive's thread owns everything here, except that a connection's thread reads a finished
 * {@code PackedPageList}.
 *
 * <p>Other packages may use {@code HostReads}, {@code PageReader} and {@code PackedPageList}.
 */
@NullMarked
package dev.dreamdisk.hfsl.read;

import org.jspecify.annotations.NullMarked;
