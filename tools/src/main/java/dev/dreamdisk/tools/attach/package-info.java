/** Internal. What {@code serve} needs to be a device of the kernel and a service of systemd. */
@NullMarked
package dev.dreamdisk.tools.attach;

import org.jspecify.annotations.NullMarked;
