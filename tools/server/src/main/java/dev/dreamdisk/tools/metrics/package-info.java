/**
 * Internal. The HTTP server of {@code serve --metrics}. The text that it serves comes from {@code view}.
 *
 * <p>Each scrape runs on a thread of the server's pool.
 */
@NullMarked
package dev.dreamdisk.tools.metrics;

import org.jspecify.annotations.NullMarked;
