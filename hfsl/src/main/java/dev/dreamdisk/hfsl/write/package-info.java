/**
 * Internal. Cuts the host's writes into pages, and sends each to PCM or to NAND. It leaves making room to {@code gc},
 * and a page's place to {@code stage}.
 *
 * <p>The drive's thread owns everything here, except that a connection's thread fills {@code PreparedPages} and has a
 * {@code MediumSelector} of its own.
 *
 * <p>Other packages may use {@code HostWrites}, {@code RewriteWindow}, {@code WearOutGuard}, {@code MediumSelector}
 * and {@code PreparedPages}.
 */
@NullMarked
package dev.dreamdisk.hfsl.write;

import org.jspecify.annotations.NullMarked;
