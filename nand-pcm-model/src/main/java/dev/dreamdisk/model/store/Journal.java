package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.Arrays;

/**
 * A ring of sectors that holds the commits since the last checkpoint. It goes round and round, which levels its wear. The words of a sector:
 *
 * <pre>
 *  0  sequence number; modulo the ring's length it is the sector's place
 *  1  every sector before this sequence number had been synced
 *  2  epoch (from bit 8) | last sector of a commit (bit 7) | words of records (bits 0 to 6)
 *  3  records
 * </pre>
 */
final class Journal {
    static final int SEQUENCE = 0;
    static final int SYNCED = 1;
    static final int SHAPE = 2;
    static final int HEADER_WORDS = 3;
    static final int RECORD_WORDS = SectorIo.WORDS - HEADER_WORDS;
    static final int EPOCH_SHIFT = 8;
    static final int ENDS_COMMIT = 1 << 7;

    private static final JournalRecords NO_RECORDS = new JournalRecords();

    private final SectorIo io;
    private final long offset;
    private final int sectors;
    private final long[] sector = new long[SectorIo.WORDS];
    private long next;
    private long synced;

    /** The end of the last commit that was not empty. */
    private long changesEnd;

    /** The end of the changes that are synced, and what the image last said is synced. */
    private long syncedChangesEnd;

    private long noted;

    Journal(SectorIo io, ImageLayout layout, long next) {
        this.io = io;
        this.offset = layout.journalOffset();
        this.sectors = (int) (layout.journalBytes() / SectorIo.BYTES);
        this.next = next;
    }

    long next() {
        return next;
    }

    /** The sectors that are not known to be synced. */
    long unsyncedSectors() {
        return next - synced;
    }

    boolean hasUnsyncedChanges() {
        return changesEnd > synced;
    }

    /** Notes that the sectors before {@code end} are synced. The next append says so in the image. */
    void markSynced(long end) {
        synced = end;
        syncedChangesEnd = Math.min(end, changesEnd);
    }

    /** Appends an empty commit, unless the image says already which changes are synced. */
    void noteSyncs(Anchor anchor) throws IOException {
        if (noted < syncedChangesEnd) {
            append(NO_RECORDS, anchor);
        }
    }

    /** Writes one commit, which may be empty. */
    void append(JournalRecords records, Anchor anchor) throws IOException {
        int left = Math.max(1, (records.size() + RECORD_WORDS - 1) / RECORD_WORDS);
        if (next + left - anchor.start() > sectors) {
            throw new IllegalStateException("a commit of " + left + " sectors does not fit the journal");
        }
        int taken = 0;
        while (left > 0) {
            int place = (int) (next % sectors);
            int run = Math.min(left, Math.min(SectorIo.MAX_SECTORS, sectors - place));
            for (int i = 0; i < run; i++) {
                int count = Math.min(RECORD_WORDS, records.size() - taken);
                sector[SEQUENCE] = next + i;
                sector[SYNCED] = synced;
                sector[SHAPE] = anchor.epoch() << EPOCH_SHIFT | (i == left - 1 ? ENDS_COMMIT : 0) | count;
                System.arraycopy(records.words(), taken, sector, HEADER_WORDS, count);
                Arrays.fill(sector, HEADER_WORDS + count, sector.length, 0);
                io.put(i, sector, 0);
                taken += count;
            }
            io.write(offset + (long) place * SectorIo.BYTES, run);
            next += run;
            left -= run;
        }
        noted = synced;
        changesEnd = taken > 0 ? next : changesEnd;
    }
}
