package dev.dreamdisk.model.store;

import com.carrotsearch.hppc.IntArrayDeque;
import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.model.image.ExtentArea;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * The extents of an area that hold nothing. No byte that a commit relies on is overwritten: its owner releases the extent and
 * takes another. A released extent is free again once neither a kill nor a power cut can bring back a commit that needs it:
 *
 * <ul>
 *   <li>If no sync has started since it was taken, that is so at the next commit. It is then the first to be taken again, so
 *       what it held need never reach the disk.
 *   <li>Otherwise a sync must start after that commit, and end.
 * </ul>
 */
public final class ExtentPool {
    /** The most that an owner takes between two chances to commit. */
    public static final int MOST_TAKEN_AT_ONCE = 6;

    private final ExtentArea area;
    private final SyncTracker syncs;
    private final JournalRecords records;

    /** A stack. */
    private final IntArrayList free = new IntArrayList();

    private final IntArrayList uncommitted = new IntArrayList();
    private final IntArrayDeque awaitingSync = new IntArrayDeque();

    /** By extent, the syncs that had started when it was taken or, if it awaits one, when its release was committed. */
    private final int[] syncsBefore;

    private final int[] uses;

    /** By extent, since it was taken. */
    private final int[] writtenBytes;

    /** What has been written and not released, since {@link #countedFrom} syncs had started. */
    private long unsyncedBytes;

    private int countedFrom;

    ExtentPool(ExtentArea area, SyncTracker syncs, JournalRecords records) {
        this.area = area;
        this.syncs = syncs;
        this.records = records;
        syncsBefore = new int[area.extents()];
        uses = new int[area.extents()];
        writtenBytes = new int[area.extents()];
    }

    public ExtentArea area() {
        return area;
    }

    /** Says which extents the table uses. No change may follow before the table has been checkpointed as it is. */
    public void load(IntPredicate inUse) {
        free.clear();
        uncommitted.clear();
        awaitingSync.clear();
        for (int extent = area.extents() - 1; extent >= 0; extent--) {
            syncsBefore[extent] = syncs.started() - 1;
            if (!inUse.test(extent)) {
                free.add(extent);
            }
        }
    }

    /** Takes a free extent. It waits only if the disk has fallen behind by the whole slack. */
    public int take() throws IOException {
        while (free.isEmpty() && !awaitingSync.isEmpty()) {
            if (!isSynced(awaitingSync.getFirst())) {
                syncs.awaitNext();
            }
            collect();
        }
        if (free.isEmpty()) {
            throw new IllegalStateException("too many extents were taken without a commit");
        }
        int extent = free.removeLast();
        syncsBefore[extent] = syncs.started();
        uses[extent]++;
        writtenBytes[extent] = 0;
        return extent;
    }

    /** Gives up an extent, as part of the next commit. */
    public void release(int extent) {
        uncommitted.add(extent);
    }

    /** How often the extent has been taken since the image was opened. */
    public int uses(int extent) {
        return uses[extent];
    }

    void noteWritten(int extent, int bytes) {
        writtenBytes[extent] += bytes;
        unsyncedBytes = unsyncedBytes() + bytes;
        countedFrom = syncs.started();
    }

    /** The bytes that are still needed, of those written since the last sync started. */
    long unsyncedBytes() {
        return countedFrom == syncs.started() ? unsyncedBytes : 0;
    }

    boolean wantsCommit() {
        return !uncommitted.isEmpty() && free.size() + awaitingSync.size() < MOST_TAKEN_AT_ONCE;
    }

    /** A sync that starts now has as long to run as it took to release what it will free. */
    boolean wantsSync() {
        return !awaitingSync.isEmpty() && awaitingSync.size() >= free.size();
    }

    /** What {@link #recordReleases} would add. */
    int releaseWords() {
        return uncommitted.size() * JournalRecords.RELEASE_WORDS;
    }

    /** Adds the records that tell recovery not to look for the released data. They come after its guards. */
    void recordReleases() {
        for (int index = 0; index < uncommitted.size(); index++) {
            records.release(area.fileOffset(area.addressOf(uncommitted.get(index))), area.extentBytes());
        }
    }

    /** Hears that the releases are in the journal. */
    void committed() {
        collect();
        for (int index = 0; index < uncommitted.size(); index++) {
            int extent = uncommitted.get(index);
            if (syncsBefore[extent] == syncs.started()) {
                free.add(extent);
                unsyncedBytes = unsyncedBytes() - writtenBytes[extent];
            } else {
                syncsBefore[extent] = syncs.started();
                awaitingSync.addLast(extent);
            }
        }
        uncommitted.clear();
    }

    /** Frees the extents whose sync has ended. */
    private void collect() {
        while (!awaitingSync.isEmpty() && isSynced(awaitingSync.getFirst())) {
            free.add(awaitingSync.removeFirst());
        }
    }

    private boolean isSynced(int released) {
        return syncs.ended() - syncsBefore[released] > 0;
    }
}
