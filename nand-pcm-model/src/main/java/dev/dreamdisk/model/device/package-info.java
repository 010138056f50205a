/**
 * Internal. The flash and PCM chips: what they accept, how they wear, and the errors they return. It leaves logical
 * addresses and the time that a command takes to the HFSL.
 */
@NullMarked
package dev.dreamdisk.model.device;

import org.jspecify.annotations.NullMarked;
