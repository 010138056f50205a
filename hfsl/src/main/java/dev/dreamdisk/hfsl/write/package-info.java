/**
 * Internal. Cuts the host's writes into pages and sends each to PCM or to NAND. {@code HostWrites} is the face,
 * {@code WriteGate} knows when to refuse them, and {@code WritePreparer} compresses beforehand on a connection's thread. It leaves making room to {@code gc}, and a
 * page's place to {@code stage}.
 */
@NullMarked
package dev.dreamdisk.hfsl.write;

import org.jspecify.annotations.NullMarked;
