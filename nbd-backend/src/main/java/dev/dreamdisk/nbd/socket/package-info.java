/** Internal. Unix sockets that only their owner can open. */
@NullMarked
package dev.dreamdisk.nbd.socket;

import org.jspecify.annotations.NullMarked;
