/**
 * Internal. The interfaces that the server needs from the storage behind it: {@link dev.dreamdisk.nbd.export.Export},
 * its errors, and the work that may run on other threads. Nothing here knows of the wire format or of flash.
 * {@code tools.serve} implements them for a drive.
 *
 * <p>The ring's thread calls them, unless an interface says otherwise.
 */
@NullMarked
package dev.dreamdisk.nbd.export;

import org.jspecify.annotations.NullMarked;
