/**
 * Internal. A drive's status as text, JSON, CSV and metrics. It leaves fetching the status to {@code control}, and HTML
 * to {@code report}.
 */
@NullMarked
package dev.dreamdisk.tools.inspect;

import org.jspecify.annotations.NullMarked;
