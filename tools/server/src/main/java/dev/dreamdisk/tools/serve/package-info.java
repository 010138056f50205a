/**
 * Internal. Joins a drive to the NBD server: fits it to the export interface, picks the socket to listen on, words the
 * greeting, and paces its background work. It leaves the protocol to {@code nbd}, the kernel and systemd to {@code
 * attach}, and the order of starting and stopping to {@code cli}.
 */
@NullMarked
package dev.dreamdisk.tools.serve;

import org.jspecify.annotations.NullMarked;
