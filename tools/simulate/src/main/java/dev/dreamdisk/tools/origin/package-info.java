/**
 * Internal. Records what a result was made from (version, options and inputs), which its JSON carries as {@code run}.
 * {@code results} reads that back.
 *
 * <p>Everything here is immutable.
 */
@NullMarked
package dev.dreamdisk.tools.origin;

import org.jspecify.annotations.NullMarked;
