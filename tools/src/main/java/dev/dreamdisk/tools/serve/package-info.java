/** Internal. Joins a drive to the NBD server, its sockets and the kernel. */
@NullMarked
package dev.dreamdisk.tools.serve;

import org.jspecify.annotations.NullMarked;
