/** Internal. The NBD wire format and its rules, after doc/proto.md in NetworkBlockDevice/nbd. */
@NullMarked
package dev.dreamdisk.nbd.protocol;

import org.jspecify.annotations.NullMarked;
