/** Internal. Self-contained HTML pages, with charts in SVG and no scripts. */
@NullMarked
package dev.dreamdisk.tools.report;

import org.jspecify.annotations.NullMarked;
