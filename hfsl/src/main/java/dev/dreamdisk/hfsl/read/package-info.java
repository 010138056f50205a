/**
 * Internal. Puts pages together from wherever their sectors are. {@code HostReads} serves the host, with
 * {@code ReadFinisher} to decompress on a connection's thread, and {@code PageReader} serves the other packages. It
 * moves nothing: it lists weak wordlines, and leaves their rewriting to {@code gc}.
 */
@NullMarked
package dev.dreamdisk.hfsl.read;

import org.jspecify.annotations.NullMarked;
