/** Internal. Runs block traces through the HFSL and the wear model. It leaves reading them to {@code trace}. */
@NullMarked
package dev.dreamdisk.tools.replay;

import org.jspecify.annotations.NullMarked;
