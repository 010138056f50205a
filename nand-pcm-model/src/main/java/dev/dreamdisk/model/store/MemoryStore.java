package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.PendingSync;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A table with no image behind it, for runs that carry no data. */
public final class MemoryStore implements Store {
    private final ImageLayout layout;
    private final WordTable table;

    public MemoryStore(ImageLayout layout) {
        this.layout = layout;
        table = new WordTable(layout);
    }

    public MemoryStore copy() {
        MemoryStore copy = new MemoryStore(layout);
        copy.table.copyFrom(table);
        return copy;
    }

    @Override
    public Region region(int index) {
        long base = (long) layout.firstChunk(index) * ImageLayout.CHUNK_WORDS;
        return new Region(table, null, base, layout.regionWords().get(index));
    }

    @Override
    public @Nullable DataWriter pcm() {
        return null;
    }

    @Override
    public @Nullable DataWriter nand() {
        return null;
    }

    @Override
    public void takeOver() {}

    @Override
    public boolean wantsCommit(int moreWords) {
        return false;
    }

    @Override
    public void commit() {}

    @Override
    public void sync() {}

    @Override
    public PendingSync startSync() {
        return PendingSync.DONE;
    }

    @Override
    public PendingSync startSyncAside() {
        return PendingSync.DONE;
    }

    @Override
    public boolean wasAbandoned() {
        return false;
    }

    @Override
    public boolean wantsCheckpoint() {
        return false;
    }

    @Override
    public void startCheckpoint() {}

    @Override
    public void checkpoint(boolean last) {}

    @Override
    public long checkpoints() {
        return 0;
    }

    @Override
    public long journalSectorsWritten() {
        return 0;
    }

    @Override
    public void verify(BiConsumer<String, String> faults) {}
}
