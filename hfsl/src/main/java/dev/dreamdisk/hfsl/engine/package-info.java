/** Internal. The host fusion storage layer itself; {@link dev.dreamdisk.hfsl.engine.Hfsl} is its one door. */
@NullMarked
package dev.dreamdisk.hfsl.engine;

import org.jspecify.annotations.NullMarked;
