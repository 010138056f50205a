/** Internal. The flash and PCM chips: what they accept, how they wear, and the errors they return. */
@NullMarked
package dev.dreamdisk.model.device;

import org.jspecify.annotations.NullMarked;
