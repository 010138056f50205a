/** Internal. The built-in GC and placement policies, and the loading of a user's own. */
@NullMarked
package dev.dreamdisk.hfsl.policy;

import org.jspecify.annotations.NullMarked;
