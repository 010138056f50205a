/**
 * Internal. The results of replays in their JSON form: read from users' files, checked, merged, and written as JSON and
 * CSV. A replay's own output goes through the same code, so merged shards come out as the whole sweep does.
 * {@code report} makes the tables and pages.
 *
 * <p>The command's thread uses these classes, and the results are immutable.
 */
@NullMarked
package dev.dreamdisk.tools.results;

import org.jspecify.annotations.NullMarked;
