/** Internal. Non-blocking byte streams, plain or with TLS. */
@NullMarked
package dev.dreamdisk.nbd.transport;

import org.jspecify.annotations.NullMarked;
