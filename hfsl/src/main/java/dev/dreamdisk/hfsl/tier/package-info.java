/**
 * Internal. Keeps sectors in PCM, and knows which page was written longest ago. {@code PcmTier} is the face, and
 * {@code PcmWear} tells how worn PCM is. It leaves what enters to {@code write}, and when a page leaves to {@code gc}.
 */
@NullMarked
package dev.dreamdisk.hfsl.tier;

import org.jspecify.annotations.NullMarked;
