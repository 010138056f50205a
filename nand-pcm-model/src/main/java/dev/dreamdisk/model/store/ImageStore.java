package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import dev.dreamdisk.model.image.Superblock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;

/** A table kept in an image as a checkpoint and a journal. */
public final class ImageStore implements Store {
    /** Bounds the data that recovery has to verify. */
    private static final long MAX_UNSYNCED_BYTES = 64 << 20;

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
    private Anchor anchor;
    private boolean takenOver;
    private long syncs;
    private long bytesAtSync;

    /** What {@link #syncAside} has added to the journal since the last checkpoint. */
    private long sectorsAside;

    /** Loads the last state that is whole, and writes nothing. */
    public ImageStore(ImageFile file, ImageLayout layout) throws IOException {
        if (file.size() < layout.fileBytes()) {
            throw ImageException.damaged(
                    file.name(), "it is cut short, to " + file.size() + " of its " + layout.fileBytes() + " bytes");
        }
        this.file = file;
        this.layout = layout;
        io = new SectorIo(file);
        anchor = Anchor.read(io, file.name());
        table = new WordTable(layout);
        table.load(io, file.name(), Runtime.getRuntime().maxMemory());
        Recovery recovery = new Recovery(file, layout, anchor);
        journal = new Journal(io, layout, recovery.replay(table));
        journalSectors = layout.journalBytes() / SectorIo.BYTES;
        unsyncedAtLoad = recovery.unsynced();
        pcm = new DataWriter(file, records, layout.pcmOffset());
        nand = new DataWriter(file, records, layout.nandOffset());
    }

    /** Gives an empty file its length and an empty table. */
    public static void format(ImageFile file, ImageLayout layout) throws IOException {
        file.write(layout.fileBytes() - 1, ByteBuffer.allocate(1));
        SectorIo io = new SectorIo(file);
        new WordTable(layout).writeDirectory(io);
        new Anchor(0, 0, 0, true).write(io);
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
        file.sync();
        writeCheckpoint(anchor.epoch() + 1, false, true);
        takenOver = true;
    }

    @Override
    public boolean wantsCommit(int moreWords) {
        return records.size() + moreWords > Math.min(1 << 16, journalSectors * Journal.RECORD_WORDS / 8);
    }

    @Override
    public void commit() throws IOException {
        append();
        if (pcm.writtenBytes() + nand.writtenBytes() - bytesAtSync > MAX_UNSYNCED_BYTES) {
            sync();
        }
    }

    @Override
    public void sync() throws IOException {
        append();
        file.sync();
        synced();
        journal.append(records, anchor);
    }

    @Override
    public long syncs() {
        return syncs;
    }

    @Override
    public void syncAside() throws IOException {
        long before = journal.next();
        append();
        file.sync();
        journal.markSynced();
        journal.append(records, anchor);
        file.sync();
        sectorsAside += journal.next() - before;
    }

    @Override
    public boolean wasAbandoned() {
        return !anchor.clean();
    }

    @Override
    public boolean wantsCheckpoint() {
        return journal.next() - anchor.start() > journalSectors / 2 + Math.min(sectorsAside, journalSectors / 16);
    }

    @Override
    public void checkpoint(boolean last) throws IOException {
        sync();
        writeCheckpoint(anchor.epoch(), last, false);
        takenOver = !last;
    }

    @Override
    public long checkpoints() {
        return anchor.checkpoints();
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
        int bad = new Recovery(file, layout, anchor).countBadSectors();
        if (bad > 0) {
            faults.accept("journal", bad + " of its sectors fail their checksums");
        }
    }

    private void append() throws IOException {
        if (!takenOver) {
            throw new IllegalStateException("the image has not been taken over");
        }
        pcm.drain();
        nand.drain();
        if (records.size() > 0) {
            journal.append(records, anchor);
            records.clear();
        }
    }

    private void synced() {
        syncs++;
        journal.markSynced();
        bytesAtSync = pcm.writtenBytes() + nand.writtenBytes();
    }

    /** Records hold whole values, so replaying them mends a table that a power cut left half old and half new. */
    private void writeCheckpoint(long epoch, boolean clean, boolean withDirectory) throws IOException {
        boolean grown = table.writeChunks(io);
        file.sync();
        if (grown || withDirectory) {
            table.writeDirectory(io);
            file.sync();
        }
        anchor = new Anchor(anchor.checkpoints() + 1, epoch, journal.next(), clean);
        anchor.write(io);
        file.sync();
        synced();
        sectorsAside = 0;
    }
}
