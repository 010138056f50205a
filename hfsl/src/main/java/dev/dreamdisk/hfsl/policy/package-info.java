/**
 * Internal. The built-in GC, placement and stream policies, and the loading of a user's own. A policy only scores
 * blocks or names streams: {@code gc}, {@code map} and {@code space} act on its answers.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code Policies}.
 */
@NullMarked
package dev.dreamdisk.hfsl.policy;

import org.jspecify.annotations.NullMarked;
