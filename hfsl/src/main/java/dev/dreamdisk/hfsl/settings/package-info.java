/**
 * Internal. Every setting, declared once, with its parsing, defaults and profiles, and the dimensions that follow from
 * them. It leaves a setting's effect to the component that reads it.
 *
 * <p>Everything here is immutable, so any thread may use it.
 *
 * <p>Other packages may use every public type; {@code DriveSpec}, {@code DeviceSettings}, {@code PageGrid},
 * {@code PinnedPages} and {@code ByteRange} are for the HFSL alone.
 */
@NullMarked
package dev.dreamdisk.hfsl.settings;

import org.jspecify.annotations.NullMarked;
