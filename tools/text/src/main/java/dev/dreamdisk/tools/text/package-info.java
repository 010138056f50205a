/**
 * Internal. The one place that opens users' text files, and that writes CSV. It leaves the meaning of a line to its
 * callers.
 */
@NullMarked
package dev.dreamdisk.tools.text;

import org.jspecify.annotations.NullMarked;
