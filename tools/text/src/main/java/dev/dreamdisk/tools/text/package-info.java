/**
 * Internal. Text input and output for all the tools: opening and unpacking users' files, writing JSON, CSV and tables,
 * formatting quantities, and driving the terminal. Callers decide what a line or a figure means.
 *
 * <p>An instance belongs to one thread unless its class says otherwise. Static methods are safe on any thread.
 */
@NullMarked
package dev.dreamdisk.tools.text;

import org.jspecify.annotations.NullMarked;
