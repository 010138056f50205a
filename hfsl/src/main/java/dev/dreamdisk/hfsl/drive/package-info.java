/**
 * Internal. Creates and opens drives, fits their parts together, and recovers from faults of the host. {@code Hfsl} is
 * the one face. It leaves every decision about a page to {@code write}, {@code read} and {@code gc}.
 */
@NullMarked
package dev.dreamdisk.hfsl.drive;

import org.jspecify.annotations.NullMarked;
