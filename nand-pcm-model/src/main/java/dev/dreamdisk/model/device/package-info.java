/**
 * Internal. Models the flash and PCM chips: the commands that they accept, how they wear, and the errors that they
 * return. Logical addresses, and the time that a command takes, belong to the HFSL.
 *
 * <p>The drive's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.model.device;

import org.jspecify.annotations.NullMarked;
