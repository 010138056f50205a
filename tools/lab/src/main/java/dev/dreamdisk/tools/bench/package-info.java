/** Internal. The programs behind the manual's tables, which the scripts of tools/dev run. Each run has a thread to itself. */
@NullMarked
package dev.dreamdisk.tools.bench;

import org.jspecify.annotations.NullMarked;
