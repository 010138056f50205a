package dev.dreamdisk.hfsl.persist;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.store.Region;
import java.util.function.DoubleSupplier;

/** The drive's tally, its saved copy and the mark. Owned by the HFSL thread. */
public final class Counts {
    private final Tally tally;
    private final DoubleSupplier clockSeconds;
    private final Region saved;
    private final Region mark;
    private final Region marked;

    /** {@code marked} is one word. */
    public Counts(Tally tally, DoubleSupplier clockSeconds, Region saved, Region mark, Region marked) {
        this.tally = tally;
        this.clockSeconds = clockSeconds;
        this.saved = saved;
        this.mark = mark;
        this.marked = marked;
    }

    public static Tally load(Region region) {
        Tally loaded = new Tally();
        for (int word = 0; word < Tally.WORDS; word++) {
            loaded.word(word, region.get(word));
        }
        return loaded;
    }

    public long get(Counter counter) {
        return tally.get(counter);
    }

    /** A copy of the tally over the drive's life, up to now. */
    public Tally total() {
        Tally copy = tally.copy();
        copy.seconds(nowSeconds());
        return copy;
    }

    /** All zeros if there is no mark. */
    public Tally atMark() {
        return load(mark);
    }

    public boolean isMarked() {
        return marked.get(0) != 0;
    }

    double nowSeconds() {
        return clockSeconds.getAsDouble();
    }

    double stress() {
        return tally.stress();
    }

    void mark() {
        tally.noteMark();
        for (int word = 0; word < Tally.WORDS; word++) {
            mark.set(word, tally.word(word));
        }
        marked.set(0, 1);
    }

    void saveForCommit() {
        tally.seconds(nowSeconds());
        for (int word = 0; word < Tally.CHECKPOINTED_START; word++) {
            saved.set(word, tally.word(word));
        }
        for (int word = Tally.CHECKPOINTED_END; word < Tally.WORDS; word++) {
            saved.set(word, tally.word(word));
        }
    }

    /** The words that change too often for the journal. */
    void saveForCheckpoint() {
        for (int word = Tally.CHECKPOINTED_START; word < Tally.CHECKPOINTED_END; word++) {
            saved.setQuietly(word, tally.word(word));
        }
    }
}
