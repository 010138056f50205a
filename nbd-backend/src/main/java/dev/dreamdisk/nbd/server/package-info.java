/** Internal. Connections, their memory, and the ring to the one thread that runs the export. */
@NullMarked
package dev.dreamdisk.nbd.server;

import org.jspecify.annotations.NullMarked;
