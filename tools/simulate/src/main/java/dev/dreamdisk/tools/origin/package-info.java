/** Internal. What a result was made from, which its JSON carries as {@code run}. It leaves reading that back to {@code results}. */
@NullMarked
package dev.dreamdisk.tools.origin;

import org.jspecify.annotations.NullMarked;
