package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.PendingSync;
import dev.dreamdisk.model.image.SectorIo;
import dev.dreamdisk.model.image.Superblock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;

/** A table kept in an image as a checkpoint and a journal. */
public final class ImageStore implements Store {
    /** Past these a sync starts. They bound what recovery has to verify, to twice as much. */
    private static final long MAX_UNSYNCED_BYTES = 128 << 20;

    private static final long MAX_UNSYNCED_SECTORS = (8 << 20) / SectorIo.BYTES;

    private static final int MAX_COMMIT_WORDS = 1 << 16;

    /** What one step may add to a commit that is due, and the notes of syncs. */
    private static final int SPARE_SECTORS = 64;

    private final ImageFile file;
    private final ImageLayout layout;
    private final SectorIo io;
    private final WordTable table;
    private final JournalRecords records = new JournalRecords();
    private final Journal journal;
    private final long journalSectors;
    private final DataWriter pcm;
    private final DataWriter nand;
    private final List<Recovery.FileRange> unsyncedAtLoad;
    private final SyncTracker syncs;
    private final Checkpoint checkpoint;
    private final long commitWords;
    private boolean takenOver;

    /** Whether a sync that the host asked for has yet to be noted in the image, and which. */
    private boolean owesNote;

    private int notedSync;

    /** What {@link #startSyncAside} has added to the journal since the last checkpoint. */
    private long sectorsAside;

    /** Loads the last state that is whole, and writes nothing. */
    public ImageStore(ImageFile file, ImageLayout layout) throws IOException {
        requireLength(file, layout.healedOffset());
        this.file = file;
        this.layout = layout;
        io = new SectorIo(file);
        Anchor anchor = Anchor.read(io, file.name());
        requireLength(file, anchor.hasSlack() ? layout.fileBytes() : 0);
        table = new WordTable(layout);
        table.load(io, file.name(), Runtime.getRuntime().maxMemory());
        Recovery recovery = new Recovery(file, layout, anchor);
        journal = new Journal(io, layout, recovery.replay(table));
        journalSectors = layout.journalBytes() / SectorIo.BYTES;
        unsyncedAtLoad = recovery.unsynced();
        commitWords = Math.min(MAX_COMMIT_WORDS, journalSectors * Journal.RECORD_WORDS / 8);
        syncs = new SyncTracker(file, journal);
        checkpoint = new Checkpoint(table, io, journal, syncs, anchor);
        pcm = new DataWriter(file, records, new ExtentPool(layout.pcmArea(), syncs, records));
        nand = new DataWriter(file, records, new ExtentPool(layout.nandArea(), syncs, records));
    }

    /** Gives an empty file its length and an empty table. */
    public static void format(ImageFile file, ImageLayout layout) throws IOException {
        lengthen(file, layout);
        SectorIo io = new SectorIo(file);
        new WordTable(layout).writeDirectory(io);
        new Anchor(0, 0, 0, true, true).write(io);
        file.sync();
    }

    @Override
    public Region region(int index) {
        long base = (long) layout.firstChunk(index) * ImageLayout.CHUNK_WORDS;
        return new Region(table, records, base, layout.regionWords().get(index));
    }

    @Override
    public DataWriter pcm() {
        return pcm;
    }

    @Override
    public DataWriter nand() {
        return nand;
    }

    @Override
    public void takeOver() throws IOException {
        if (takenOver) {
            return;
        }
        // After a failed sync Linux keeps pages in its cache that it will never write, so write them again.
        for (Recovery.FileRange extent : unsyncedAtLoad) {
            ByteBuffer bytes = ByteBuffer.allocate(extent.bytes());
            file.read(extent.offset(), bytes);
            file.write(extent.offset(), bytes.flip());
        }
        unsyncedAtLoad.clear();
        // What reads have changed so far is valid by itself, word by word, and so needs no journal.
        records.clear();
        lengthen(file, layout);
        syncs.now();
        checkpoint.begin(checkpoint.anchor().epoch() + 1, false);
        checkpoint.finish();
        takenOver = true;
    }

    @Override
    public boolean wantsCommit(int moreWords) {
        return records.size() + pcm.pool().releaseWords() + nand.pool().releaseWords() + moreWords > commitWords
                || pcm.pool().wantsCommit()
                || nand.pool().wantsCommit();
    }

    @Override
    public void commit() throws IOException {
        append();
        boolean tooMuch = pcm.pool().unsyncedBytes() + nand.pool().unsyncedBytes() > MAX_UNSYNCED_BYTES;
        while (tooMuch && !syncs.isIdle()) {
            syncs.awaitNext();
        }
        if (syncs.isIdle()
                && (tooMuch
                        || journal.unsyncedSectors() > MAX_UNSYNCED_SECTORS
                        || pcm.pool().wantsSync()
                        || nand.pool().wantsSync())) {
            syncs.start();
        }
    }

    @Override
    public void sync() throws IOException {
        append();
        syncs.now();
        journal.noteSyncs(checkpoint.anchor());
    }

    @Override
    public PendingSync startSync() throws IOException {
        append();
        PendingSync sync = syncs.start();
        owesNote = true;
        notedSync = syncs.started();
        return sync;
    }

    @Override
    public PendingSync startSyncAside() throws IOException {
        long before = journal.next();
        PendingSync sync = startSync();
        sectorsAside += journal.next() - before;
        return sync;
    }

    @Override
    public boolean wasAbandoned() {
        return !checkpoint.anchor().clean();
    }

    @Override
    public boolean wantsCheckpoint() {
        return journal.next() - checkpoint.newest().start()
                > journalSectors / 2 + Math.min(sectorsAside, journalSectors / 16);
    }

    @Override
    public void startCheckpoint() throws IOException {
        append();
        beginCheckpoint(false);
        advanceCheckpoint();
    }

    @Override
    public void checkpoint(boolean last) throws IOException {
        sync();
        beginCheckpoint(last);
        checkpoint.finish();
        takenOver = !last;
    }

    @Override
    public long checkpoints() {
        return checkpoint.newest().checkpoints();
    }

    @Override
    public long journalSectorsWritten() {
        return journal.next();
    }

    @Override
    public void verify(BiConsumer<String, String> faults) throws IOException {
        for (int copy = 0; copy < 2; copy++) {
            if (Superblock.isDamaged(file, copy)) {
                faults.accept("superblock", "copy " + copy + " fails its checksum; serving the image mends it");
            }
            if (Anchor.readCopy(io, copy) == null) {
                faults.accept("checkpoint", "anchor " + copy + " fails its checksum; serving the image mends it");
            }
        }
        try {
            new WordTable(layout).verify(io, file.name());
        } catch (ImageException damage) {
            faults.accept("checkpoint", String.valueOf(damage.getMessage()));
        }
        int bad = new Recovery(file, layout, checkpoint.anchor()).countBadSectors();
        if (bad > 0) {
            faults.accept("journal", bad + " of its sectors fail their checksums");
        }
    }

    private void append() throws IOException {
        if (!takenOver) {
            throw new IllegalStateException("the image has not been taken over");
        }
        syncs.poll();
        pcm.drain();
        nand.drain();
        pcm.pool().recordReleases();
        nand.pool().recordReleases();
        if (records.size() > 0) {
            journal.append(records, checkpoint.anchor());
            records.clear();
        }
        if (owesNote) {
            journal.noteSyncs(checkpoint.anchor());
            owesNote = syncs.ended() - notedSync < 0;
        }
        pcm.pool().committed();
        nand.pool().committed();
        advanceCheckpoint();
    }

    private void beginCheckpoint(boolean last) throws IOException {
        checkpoint.finish();
        checkpoint.begin(checkpoint.anchor().epoch(), last);
        sectorsAside = 0;
    }

    /** It waits only if the next commit might not fit the journal otherwise. */
    private void advanceCheckpoint() throws IOException {
        checkpoint.advance();
        long used = journal.next() - checkpoint.anchor().start();
        if (used + commitWords / Journal.RECORD_WORDS + SPARE_SECTORS > journalSectors) {
            checkpoint.finish();
        }
    }

    private static void lengthen(ImageFile file, ImageLayout layout) throws IOException {
        if (file.size() < layout.fileBytes()) {
            file.write(layout.fileBytes() - 1, ByteBuffer.allocate(1));
        }
    }

    private static void requireLength(ImageFile file, long bytes) throws IOException {
        if (file.size() < bytes) {
            throw ImageException.damaged(
                    file.name(), "it is cut short, to " + file.size() + " of its " + bytes + " bytes");
        }
    }
}
