package dev.dreamdisk.tools.trace;

import java.util.Locale;

/** What a column of a trace holds. */
public enum ColumnRole {
    TIME,
    OPERATION,
    OFFSET,
    SIZE,
    DEVICE,
    HOST,
    EVENT,
    FUA;

    static ColumnRole named(String name, String option) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        for (ColumnRole column : values()) {
            if (column.toString().equals(wanted) || (column == OPERATION && wanted.equals("op"))) {
                return column;
            }
        }
        throw new IllegalArgumentException(
                option + ": '" + name + "' is not one of time, operation, offset, size, device, host, event and fua");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
