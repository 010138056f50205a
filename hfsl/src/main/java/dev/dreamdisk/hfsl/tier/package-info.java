/**
 * Internal. Keeps sectors in PCM, and knows which page was written longest ago and how worn PCM is. It leaves what
 * enters to {@code write}, and when a page leaves to {@code gc}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code PcmTier} and {@code PcmWear}.
 */
@NullMarked
package dev.dreamdisk.hfsl.tier;

import org.jspecify.annotations.NullMarked;
