/**
 * Internal. The entry point of the {@code dreamdisk} command: options, messages and exit statuses. It leaves the work
 * to the other packages.
 */
@NullMarked
package dev.dreamdisk.tools.cli;

import org.jspecify.annotations.NullMarked;
