/**
 * Internal. The {@code dreamdisk} command: its subcommands, options, error messages and exit statuses. The work itself
 * is in the other packages.
 *
 * <p>The main thread runs a command and owns these classes, unless a class says otherwise.
 */
@NullMarked
package dev.dreamdisk.tools.cli;

import org.jspecify.annotations.NullMarked;
