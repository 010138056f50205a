/**
 * Internal. Reruns the papers' experiments and compares the chips with their measurements, for {@code dreamdisk
 * reproduce}. All coding and physics is the product's own code.
 *
 * <p>The command's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.tools.reproduce;

import org.jspecify.annotations.NullMarked;
