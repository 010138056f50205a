/** Internal. The HTTP server of {@code serve --metrics}. It leaves the text that it serves to {@code inspect}. */
@NullMarked
package dev.dreamdisk.tools.metrics;

import org.jspecify.annotations.NullMarked;
