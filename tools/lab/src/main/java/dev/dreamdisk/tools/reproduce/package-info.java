/**
 * Internal. The papers' results and the chips' measurements, computed through the product's own code. It leaves all
 * coding and physics to that code.
 */
@NullMarked
package dev.dreamdisk.tools.reproduce;

import org.jspecify.annotations.NullMarked;
