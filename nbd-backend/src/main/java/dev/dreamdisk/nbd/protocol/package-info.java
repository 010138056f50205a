/**
 * Internal. The NBD wire format and its rules, after doc/proto.md in NetworkBlockDevice/nbd: negotiation, the layout of
 * requests and replies, and the errno of each invalid request. It leaves sockets, threads, memory and time limits to
 * {@code server}, and carries out no request.
 *
 * <p>A handshake runs on its connection's thread. A request's header belongs to the thread that holds the request.
 */
@NullMarked
package dev.dreamdisk.nbd.protocol;

import org.jspecify.annotations.NullMarked;
