/**
 * Internal. The built-in chips, each a small file of settings with their sources. It leaves the meaning of the settings
 * to the HFSL, and the physics to {@code wear}.
 *
 * <p>Everything here is immutable.
 */
@NullMarked
package dev.dreamdisk.model.chips;

import org.jspecify.annotations.NullMarked;
