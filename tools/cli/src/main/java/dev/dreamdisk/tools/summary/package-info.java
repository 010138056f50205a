/**
 * Internal. Puts the results of {@code replay} and {@code measure} into sentences and JSON. The figures are worked out
 * in the {@code simulate} and {@code workload} modules.
 *
 * <p>The command's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.tools.summary;

import org.jspecify.annotations.NullMarked;
