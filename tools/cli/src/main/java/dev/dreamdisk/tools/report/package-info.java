/**
 * Internal. Self-contained HTML pages, with charts in SVG and no scripts. It leaves the figures to the HFSL and to
 * {@code forecast}.
 */
@NullMarked
package dev.dreamdisk.tools.report;

import org.jspecify.annotations.NullMarked;
