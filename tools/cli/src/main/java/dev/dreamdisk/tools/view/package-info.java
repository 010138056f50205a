/**
 * Internal. Puts a drive's status and forecast into sentences, screens, JSON, CSV and metrics. {@code control} fetches
 * the status, {@code figures} and {@code forecast} work out the numbers, and {@code report} makes the HTML.
 *
 * <p>Each object belongs to the thread that made it: the command's, or a scrape's.
 */
@NullMarked
package dev.dreamdisk.tools.view;

import org.jspecify.annotations.NullMarked;
