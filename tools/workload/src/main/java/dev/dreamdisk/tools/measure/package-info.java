/**
 * Internal. Turns what one run of a command wrote into a life, by looping it on drives that store no data.
 */
@NullMarked
package dev.dreamdisk.tools.measure;

import org.jspecify.annotations.NullMarked;
