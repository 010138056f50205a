/**
 * Internal. Lets commands inspect and change a drive in the same way whether it is stopped or served: directly, or
 * through the server's control socket. {@code view} and {@code report} present the answers.
 *
 * <p>A control belongs to the thread that opened it, and a session to its client's thread. Work on a served drive is
 * passed to the drive's thread.
 */
@NullMarked
package dev.dreamdisk.tools.control;

import org.jspecify.annotations.NullMarked;
