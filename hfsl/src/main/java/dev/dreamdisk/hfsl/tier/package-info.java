/**
 * Internal. Keeps sectors in PCM, and knows which page should leave next and how worn PCM is. It leaves what
 * enters to {@code write}, and when a page leaves to {@code gc}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code PcmTier}, {@code MetadataShare} and {@code PcmWear}.
 */
@NullMarked
package dev.dreamdisk.hfsl.tier;

import org.jspecify.annotations.NullMarked;
