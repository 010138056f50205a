package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Replays the journal onto the checkpoint, and writes nothing. Of the commits that are not known to be synced, as
 * many count as leave no guarded data missing that has not been released. An instance is used once.
 */
final class Recovery {
    /** A part of the file that recovery relied on, and that may not be on the disk yet. */
    record FileRange(long offset, int bytes) {}

    /** Takes a commit's records, and the sequence number of its first sector. */
    private interface CommitReader {
        void take(long commit, JournalRecords records) throws IOException;
    }

    private final ImageFile file;
    private final long fileBytes;
    private final Anchor anchor;
    private final SectorIo io;
    private final long journalOffset;
    private final int sectors;
    private final long[] sector = new long[SectorIo.WORDS];
    private final List<FileRange> unsynced = new ArrayList<>();
    private int loadedFirst = -SectorIo.MAX_SECTORS;
    private long synced;

    Recovery(ImageFile file, ImageLayout layout, Anchor anchor) {
        this.file = file;
        fileBytes = layout.fileBytes();
        this.anchor = anchor;
        io = new SectorIo(file);
        journalOffset = layout.journalOffset();
        sectors = (int) (layout.journalBytes() / SectorIo.BYTES);
    }

    /** Returns the sequence number after the last commit that counts. */
    long replay(WordTable table) throws IOException {
        long end = anchor.clean() ? anchor.start() : findEnd();
        UnsyncedGuards guards = new UnsyncedGuards();
        long unsyncedStart = Math.max(synced, anchor.start());
        long whole = forEachCommit(unsyncedStart, end, (commit, records) -> gather(commit, records, guards));
        long committed = guards.lastWholeEnd(file, whole);
        forEachCommit(anchor.start(), committed, (commit, records) -> apply(records, table));
        unsynced.addAll(guards.neededBefore(committed));
        for (long sequence = unsyncedStart; sequence < committed; ) {
            int run =
                    (int) Math.min(committed - sequence, Math.min(SectorIo.MAX_SECTORS, sectors - sequence % sectors));
            unsynced.add(new FileRange(journalOffset + sequence % sectors * SectorIo.BYTES, run * SectorIo.BYTES));
            sequence += run;
        }
        return committed;
    }

    List<FileRange> unsynced() {
        return unsynced;
    }

    /** The sectors of the whole ring that are neither valid nor blank. */
    int countBadSectors() throws IOException {
        int bad = 0;
        for (int place = 0; place < sectors; place++) {
            bad += load(place) == SectorIo.SectorState.BAD ? 1 : 0;
        }
        return bad;
    }

    private long findEnd() throws IOException {
        long end = anchor.start();
        for (long sequence = end; sequence < anchor.start() + sectors; sequence++) {
            SectorIo.SectorState state = load(sequence);
            if (state == SectorIo.SectorState.BAD && sequence == end) {
                throw damaged("sector " + sequence % sectors + " of its journal fails its checksum");
            }
            if (state == SectorIo.SectorState.VALID
                    && sector[Journal.SEQUENCE] == sequence
                    && sector[Journal.SHAPE] >>> Journal.EPOCH_SHIFT == anchor.epoch()) {
                synced = Math.max(synced, sector[Journal.SYNCED]);
                end += sequence == end ? 1 : 0;
            }
        }
        if (synced > end) {
            throw damaged("sector " + end % sectors + " of its journal was synced, and is gone");
        }
        return end;
    }

    private SectorIo.SectorState load(long sequence) throws IOException {
        int place = (int) (sequence % sectors);
        if (place < loadedFirst || place >= loadedFirst + SectorIo.MAX_SECTORS) {
            loadedFirst = place;
            io.read(journalOffset + (long) place * SectorIo.BYTES, Math.min(SectorIo.MAX_SECTORS, sectors - place));
        }
        return io.get(place - loadedFirst, sector, 0);
    }

    /** Reads the whole commits in {@code [from, to)}, and returns the end of the last. */
    private long forEachCommit(long from, long to, CommitReader reader) throws IOException {
        long commit = from;
        JournalRecords records = new JournalRecords();
        for (long sequence = from; sequence < to; sequence++) {
            load(sequence);
            int count = Math.min(Journal.RECORD_WORDS, (int) sector[Journal.SHAPE] & Journal.ENDS_COMMIT - 1);
            for (int i = 0; i < count; i++) {
                records.addRaw(sector[Journal.HEADER_WORDS + i]);
            }
            if ((sector[Journal.SHAPE] & Journal.ENDS_COMMIT) != 0) {
                reader.take(commit, records);
                records.clear();
                commit = sequence + 1;
            }
        }
        return commit;
    }

    private void gather(long commit, JournalRecords records, UnsyncedGuards guards) throws IOException {
        visit(records, new JournalRecords.RecordVisitor() {
            @Override
            public void set(long index, long value) {}

            @Override
            public void guard(long offset, int bytes, int checksum) throws IOException {
                requireInFile(offset, bytes, DataWriter.BUFFER_BYTES);
                guards.add(commit, offset, bytes, checksum);
            }

            @Override
            public void release(long offset, int bytes) throws IOException {
                requireInFile(offset, bytes, Integer.MAX_VALUE);
                guards.release(commit, offset, bytes);
            }
        });
    }

    private void requireInFile(long offset, int bytes, int mostBytes) throws ImageException {
        if (bytes > mostBytes || offset < journalOffset || offset > fileBytes - bytes) {
            throw damaged("its journal names data outside the file");
        }
    }

    private void apply(JournalRecords records, WordTable table) throws IOException {
        visit(records, new JournalRecords.RecordVisitor() {
            @Override
            public void set(long index, long value) throws IOException {
                if (index >= table.words()) {
                    throw damaged("its journal names a word outside the table");
                }
                table.put(index, value);
            }

            @Override
            public void guard(long offset, int bytes, int checksum) {}

            @Override
            public void release(long offset, int bytes) {}
        });
    }

    private void visit(JournalRecords records, JournalRecords.RecordVisitor visitor) throws IOException {
        if (!records.visit(visitor)) {
            throw damaged("a record of its journal is cut short");
        }
    }

    private ImageException damaged(String what) {
        return ImageException.damaged(file.name(), what);
    }
}
