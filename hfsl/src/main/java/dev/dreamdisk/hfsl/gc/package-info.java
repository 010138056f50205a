/**
 * Internal. Makes room: it decides when and which pages leave a block or PCM. {@code Collector} and {@code Evictor} are
 * the face. It leaves the ranking of blocks to a policy, and the pages' new place to {@code stage}.
 */
@NullMarked
package dev.dreamdisk.hfsl.gc;

import org.jspecify.annotations.NullMarked;
