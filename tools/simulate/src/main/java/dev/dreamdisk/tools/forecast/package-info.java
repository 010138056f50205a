/**
 * Internal. Works out how long a drive will last, after section 5 of Mohan et al. The physics is in the device model,
 * the drive measures the workload, and {@code view} puts the figures into sentences.
 *
 * <p>A forecast belongs to the thread that made it. The rest is immutable.
 */
@NullMarked
package dev.dreamdisk.tools.forecast;

import org.jspecify.annotations.NullMarked;
