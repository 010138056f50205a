package dev.dreamdisk.hfsl.persist;

import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.store.Region;
import java.util.function.DoubleSupplier;

/** Saves and loads the drive's counters, and their values at the mark. */
public final class CounterStore {
    private final Counters counters;
    private final DoubleSupplier clockSeconds;
    private final Region saved;
    private final Region mark;
    private final Region marked;

    /** {@code marked} is one word. */
    public CounterStore(Counters counters, DoubleSupplier clockSeconds, Region saved, Region mark, Region marked) {
        this.counters = counters;
        this.clockSeconds = clockSeconds;
        this.saved = saved;
        this.mark = mark;
        this.marked = marked;
    }

    public static Counters load(Region region) {
        Counters loaded = new Counters();
        for (int word = 0; word < Counters.WORDS; word++) {
            loaded.word(word, region.get(word));
        }
        return loaded;
    }

    /** A copy of the counters over the drive's life, up to now. */
    public Counters total() {
        Counters copy = counters.copy();
        copy.seconds(clockSeconds.getAsDouble());
        return copy;
    }

    /** The counters at the mark; all zeros if there is none. */
    public Counters atMark() {
        return load(mark);
    }

    public boolean isMarked() {
        return marked.get(0) != 0;
    }

    void mark() {
        counters.noteMark();
        for (int word = 0; word < Counters.WORDS; word++) {
            mark.set(word, counters.word(word));
        }
        marked.set(0, 1);
    }

    void saveForCommit() {
        counters.seconds(clockSeconds.getAsDouble());
        for (int word = 0; word < Counters.CHECKPOINTED_START; word++) {
            saved.set(word, counters.word(word));
        }
        for (int word = Counters.CHECKPOINTED_END; word < Counters.WORDS; word++) {
            saved.set(word, counters.word(word));
        }
    }

    /** Saves the words that change too often for the journal. */
    void saveForCheckpoint() {
        for (int word = Counters.CHECKPOINTED_START; word < Counters.CHECKPOINTED_END; word++) {
            saved.setQuietly(word, counters.word(word));
        }
    }
}
