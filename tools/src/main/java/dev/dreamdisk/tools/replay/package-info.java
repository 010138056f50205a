/** Internal. Runs block traces through the HFSL and the wear model. */
@NullMarked
package dev.dreamdisk.tools.replay;

import org.jspecify.annotations.NullMarked;
