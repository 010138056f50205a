/**
 * Internal. Creates and opens drives, fits their parts together, and recovers from faults of the host. {@code Images}
 * opens a drive as {@code RunOptions} say, {@code Hfsl} is the open drive, and {@code SettingWarnings} warns of its settings.
 * It leaves every decision about a page to {@code write}, {@code read} and {@code gc}.
 * {@code Traffic} is for a caller that paces its requests.
 */
@NullMarked
package dev.dreamdisk.hfsl.drive;

import org.jspecify.annotations.NullMarked;
