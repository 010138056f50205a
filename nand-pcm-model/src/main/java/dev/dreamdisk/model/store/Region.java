package dev.dreamdisk.model.store;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A range of the table. Other threads than the drive's may read it, and then see some recent value. */
public final class Region {
    private final WordTable table;
    private final @Nullable JournalRecords records;
    private final long base;
    private final long words;

    Region(WordTable table, @Nullable JournalRecords records, long base, long words) {
        this.table = table;
        this.records = records;
        this.base = base;
        this.words = words;
    }

    /** A part of this region, indexed from 0, so that a caller can be given only its own words. */
    public Region slice(long from, long count) {
        return new Region(table, records, base + Objects.checkFromIndexSize(from, count, words), count);
    }

    public long get(long index) {
        return table.get(base + Objects.checkIndex(index, words));
    }

    /** Changes a word as part of the next commit. */
    public void set(long index, long value) {
        if (get(index) != value) {
            table.put(base + index, value);
            if (records != null) {
                records.set(base + index, value);
            }
        }
    }

    /** Fills the start of an array with neighbouring words. */
    public void get(long first, long[] into, int count) {
        table.get(base + Objects.checkFromIndexSize(first, count, words), into, count);
    }

    /** Changes from 1 to 504 neighbouring words as part of the next commit, even any that keep their values. */
    public void set(long first, long[] values, int count) {
        table.put(base + Objects.checkFromIndexSize(first, count, words), values, count);
        for (int i = 0; records != null && i < count; i++) {
            records.set(base + first + i, values[i]);
        }
    }

    /** Changes a word in a way that a crash may undo: only the next checkpoint saves it. */
    public void setQuietly(long index, long value) {
        table.put(base + Objects.checkIndex(index, words), value);
    }

    /** Whether the word's chunk has changed since the last checkpoint. */
    public boolean isChanged(long index) {
        return table.isDirty(base + index);
    }

    /** The first index in {@code [from, to)} whose word is not zero, or {@code to}. */
    public long nextNonZero(long from, long to) {
        return table.nextNonZero(base + from, base + to) - base;
    }
}
