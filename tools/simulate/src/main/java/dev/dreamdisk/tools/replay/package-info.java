/**
 * Internal. Runs block traces through the HFSL and the wear model, on one drive or a sweep of drives. {@code trace}
 * reads the traces, and {@code summary} puts the results into sentences.
 *
 * <p>Each replay and its drive belong to one thread. The runs of a sweep are parallel, and only read the plan that they
 * share.
 */
@NullMarked
package dev.dreamdisk.tools.replay;

import org.jspecify.annotations.NullMarked;
