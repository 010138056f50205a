/** Internal. The papers' results, computed through the product's own code. */
@NullMarked
package dev.dreamdisk.tools.reproduce;

import org.jspecify.annotations.NullMarked;
