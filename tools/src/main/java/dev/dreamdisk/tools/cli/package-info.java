/** Internal. The entry point of the {@code dreamdisk} command and what its subcommands share. */
@NullMarked
package dev.dreamdisk.tools.cli;

import org.jspecify.annotations.NullMarked;
