/**
 * Internal. Connects a drive to the NBD server: adapts it to the export interface, picks the socket to listen on,
 * writes the start-up and fault messages, and paces background work. The protocol is in {@code nbd}, systemd support in
 * {@code attach}, and the order of starting and stopping in {@code cli}.
 *
 * <p>The ring's thread, which is the drive's, calls the export. The command's thread uses the rest.
 */
@NullMarked
package dev.dreamdisk.tools.serve;

import org.jspecify.annotations.NullMarked;
