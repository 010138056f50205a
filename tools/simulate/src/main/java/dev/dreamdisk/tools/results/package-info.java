/**
 * Internal. The results of replays as their JSON has them: read from users' files, merged, and laid out as tables and CSV.
 * A replay's own output takes the same way, so merged parts come out as the whole sweep does.
 */
@NullMarked
package dev.dreamdisk.tools.results;

import org.jspecify.annotations.NullMarked;
