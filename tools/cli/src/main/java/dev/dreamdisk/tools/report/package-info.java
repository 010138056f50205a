/**
 * Internal. Makes self-contained HTML pages, with charts in SVG and no scripts, and the tables that compare runs. The
 * numbers come from the HFSL, {@code figures}, {@code forecast} and {@code results}.
 *
 * <p>The command's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.tools.report;

import org.jspecify.annotations.NullMarked;
