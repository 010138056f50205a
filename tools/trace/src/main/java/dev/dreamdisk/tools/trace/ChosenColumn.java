package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.Human;
import org.jspecify.annotations.Nullable;

/**
 * The column of a table that a part of each request was read from.
 *
 * @param number from 1, as {@code --columns} takes it
 * @param name the header's, or null
 */
public record ChosenColumn(int number, @Nullable String name) {
    @Override
    public String toString() {
        return name == null ? "column " + number : "'" + Human.printable(name) + "'";
    }
}
