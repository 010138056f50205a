package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Zone;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The result of reading one wordline: its raw errors, the ECC's verdict and its pages. Owned by the HFSL thread. */
public final class Sensing {
    /** What became of a read. */
    public enum Verdict {
        GOOD,
        /** The modelled cells have more errors than the ECC corrects. */
        UNCORRECTABLE,
        /** The file does not hold what was programmed. */
        DAMAGED
    }

    private final Geometry geometry;
    private final WearLedger ledger;
    private final @Nullable WordlineCells cells;
    private final RawErrors errors;
    private final WordlineContent content;
    private final CRC32C crc = new CRC32C();
    private Verdict verdict = Verdict.DAMAGED;
    private boolean recordsWhole;
    private long key;
    private long cycle;
    private double wearRber;

    Sensing(Geometry geometry, WearLedger ledger, @Nullable DataWriter image) {
        this.geometry = geometry;
        this.ledger = ledger;
        cells = image == null ? null : new WordlineCells(geometry, image);
        errors = new RawErrors(geometry);
        content = new WordlineContent(geometry.shape().payloadBytes());
    }

    /** The records of the pages, and the bytes of each that {@link #decode} has passed. */
    public WordlineContent content() {
        return content;
    }

    public Verdict verdict() {
        return verdict;
    }

    public boolean recordsWhole() {
        return recordsWhole;
    }

    public int rawErrors() {
        return errors.total();
    }

    public int rawErrors(int codeword) {
        return errors.count(codeword);
    }

    public int worstCodewordErrors() {
        return errors.worst();
    }

    /** The RBER that a fresh program of this wordline would have. */
    public double wearRber() {
        return wearRber;
    }

    /** Decodes one page from the cells, and verifies that it is the one wanted and whole. */
    public Verdict decode(int slot, int tag) {
        if (cells == null || verdict != Verdict.GOOD) {
            return verdict;
        }
        if (slot >= content.slots() || content.tag(slot) != tag) {
            return Verdict.DAMAGED;
        }
        cells.decode(content, slot, key, cycle);
        crc.reset();
        crc.update(content.payload(), content.offset(slot), content.bytes(slot));
        return (int) crc.getValue() == content.checksum(slot) ? Verdict.GOOD : failure();
    }

    public boolean hasRealParity() {
        return cells != null && cells.hasRealParity();
    }

    public List<Zone> zones() {
        return cells == null ? List.of() : cells.codec().zones();
    }

    /** The cells at each level, out-of-band cells included. */
    public long[] levelCounts() {
        long[] counts = new long[4];
        if (cells != null) {
            cells.cells().countLevels(counts);
        }
        return counts;
    }

    void sense(int wordline, long wordlineKey, WearModel model, boolean useParity, double nowSeconds)
            throws IOException {
        int block = wordline / geometry.wordlinesPerBlock();
        key = wordlineKey;
        cycle = ledger.erases(block);
        double unrested = ledger.unrestedCycles(wordline, model);
        wearRber = model.wearRber(unrested);
        double ageSeconds = nowSeconds - ledger.programmedAtSeconds(wordline);
        errors.draw(key, cycle, model.rber(unrested, wearRber, ageSeconds, ledger.reads(block)));
        recordsWhole = cells == null || cells.load(wordline, content, key, cycle);
        if (!recordsWhole) {
            verdict = Verdict.DAMAGED;
        } else if (cells != null && useParity && cells.hasRealParity()) {
            errors.displace(cells.cells(), wearRber);
            verdict = cells.correct(content) ? Verdict.GOOD : failure();
        } else {
            verdict = errors.worst() > geometry.eccBits() ? Verdict.UNCORRECTABLE : Verdict.GOOD;
        }
    }

    /** Errors are never written to the file, so a failure that they do not explain is damage to it. */
    private Verdict failure() {
        return errors.worst() > geometry.eccBits() ? Verdict.UNCORRECTABLE : Verdict.DAMAGED;
    }
}
