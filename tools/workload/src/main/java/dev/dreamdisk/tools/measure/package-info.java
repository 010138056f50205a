/**
 * Internal. Works out a drive's life from what one run of a command wrote, by looping that run on drives that store no
 * data. {@code summary} puts the figures into sentences.
 *
 * <p>Each scale model belongs to one thread of a pool. What they share is immutable.
 */
@NullMarked
package dev.dreamdisk.tools.measure;

import org.jspecify.annotations.NullMarked;
