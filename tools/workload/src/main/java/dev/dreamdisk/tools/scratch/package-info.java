/**
 * Internal. A filesystem that lasts for one command, on a disk whose requests are recorded and traced to files. It knows
 * nothing of flash.
 */
@NullMarked
package dev.dreamdisk.tools.scratch;

import org.jspecify.annotations.NullMarked;
