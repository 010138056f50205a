package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Zone;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.EccLimit;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The result of reading pages of one wordline: their raw errors, the ECC's verdict and what they hold. */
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
    private final Ecc ecc;
    private final boolean useParity;
    private final @Nullable WordlineCells cells;
    private final RawErrors errors;
    private final ReadChannel channel;
    private final WordlineContent content;
    private final ReadEffort effort;
    private final CRC32C crc = new CRC32C();

    /** By group: the codewords that stand or fall together. Each page is one, unless codewords span the pages. */
    private final Verdict[] verdicts;

    private final int[] worstErrors;
    private final int codewordsPerGroup;

    private int groupsRead;
    private Verdict verdict = Verdict.DAMAGED;
    private int worst;
    private int groupsSelected;
    private boolean recordsWhole;
    private long key;
    private long cycle;

    Sensing(Geometry geometry, WearLedger ledger, @Nullable WordlineCells cells, WearModel model, boolean useParity) {
        this.geometry = geometry;
        this.ledger = ledger;
        this.useParity = useParity;
        ecc = model.ecc();
        this.cells = cells;
        errors = new RawErrors(geometry);
        channel = new ReadChannel(geometry, ledger, model, errors);
        content = new WordlineContent(geometry.shape().payloadBytes());
        effort = new ReadEffort(geometry.planes());
        verdicts = new Verdict[geometry.codewordsSpanPages() ? 1 : geometry.planes()];
        worstErrors = new int[verdicts.length];
        codewordsPerGroup = geometry.codewords() / verdicts.length;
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

    public ReadEffort effort() {
        return effort;
    }

    /** For a codeword of a page that has been read. */
    public int rawErrors(int codeword) {
        return errors.count(codeword);
    }

    public int worstCodewordErrors() {
        return worst;
    }

    /** The RBER that a fresh program of the worst page would have. */
    public double wearRber() {
        double most = 0;
        for (int left = groupsSelected; left != 0; left &= left - 1) {
            most = Math.max(most, channel.wearRber(Integer.numberOfTrailingZeros(left)));
        }
        return most;
    }

    /** Decodes one page from the cells, and verifies that it is the one wanted and whole. */
    public Verdict decode(int slot, int tag) throws IOException {
        if (cells == null || verdict != Verdict.GOOD) {
            return verdict;
        }
        if (slot >= content.slots() || content.tag(slot) != tag) {
            return Verdict.DAMAGED;
        }
        cells.decode(content, slot, key, cycle);
        crc.reset();
        crc.update(content.payload(), content.offset(slot), content.bytes(slot));
        return (int) crc.getValue() == content.checksum(slot) ? Verdict.GOOD : failure(worst);
    }

    public boolean hasRealParity() {
        return cells != null && cells.hasRealParity();
    }

    public List<Zone> zones() {
        return cells == null ? List.of() : cells.codec().zones();
    }

    /** The cells at each level, out-of-band cells included. */
    public long[] levelCounts() throws IOException {
        long[] counts = new long[geometry.countedLevels()];
        if (cells != null) {
            cells.loadWhole();
            cells.cells().countLevels(counts);
        }
        return counts;
    }

    /**
     * Reads the masked pages that have not been read yet. The verdict and the worst errors then cover all masked pages.
     */
    public Sensing select(int pages) throws IOException {
        effort.clear();
        verdict = recordsWhole ? Verdict.GOOD : Verdict.DAMAGED;
        worst = 0;
        groupsSelected = verdicts.length == 1 ? 1 : pages;
        for (int left = groupsSelected; left != 0; left &= left - 1) {
            int group = Integer.numberOfTrailingZeros(left);
            if ((groupsRead >>> group & 1) == 0) {
                groupsRead |= 1 << group;
                read(group);
            }
            verdict = verdict == Verdict.GOOD ? verdicts[group] : verdict;
            worst = Math.max(worst, worstErrors[group]);
        }
        return this;
    }

    /** Takes a wordline's records. {@link #select} comes next. */
    void moveTo(int wordline, long wordlineKey, double nowSeconds) throws IOException {
        key = wordlineKey;
        cycle = ledger.erases(geometry.blockOf(wordline));
        groupsRead = 0;
        channel.moveTo(wordline, key, nowSeconds);
        recordsWhole = cells == null || cells.load(wordline, content, useParity, key, cycle);
    }

    /** Takes a wordline as the file has it, with no errors. {@link #decode} comes next. */
    void recall(int wordline, long wordlineKey) throws IOException {
        key = wordlineKey;
        cycle = ledger.erases(geometry.blockOf(wordline));
        recordsWhole = cells == null || cells.load(wordline, content, false, key, cycle);
        verdict = recordsWhole ? Verdict.GOOD : Verdict.DAMAGED;
        worst = 0;
    }

    int voltageStep() {
        return channel.voltageStep();
    }

    private void read(int group) throws IOException {
        int from = group * codewordsPerGroup;
        int to = from + codewordsPerGroup;
        effort.retrySteps[group] = channel.read(group, from, to);
        worstErrors[group] = errors.worst();
        verdicts[group] = recordsWhole ? correct(group, from, to) : Verdict.DAMAGED;
        effort.softReads += ecc.softBits() > ecc.hardBits() && errors.worst() > ecc.hardBits() ? 1 : 0;
        effort.bits += codewordsPerGroup * EccLimit.DATA_BITS;
        effort.rawErrors += errors.total();
        effort.correctedErrors += verdicts[group] == Verdict.GOOD ? errors.total() : 0;
    }

    private Verdict correct(int group, int from, int to) throws IOException {
        if (cells == null || !useParity || !cells.hasRealParity()) {
            return errors.worst() > ecc.softBits() ? Verdict.UNCORRECTABLE : Verdict.GOOD;
        }
        if (geometry.planes() > 2) {
            errors.flip(cells.cells(), from, to);
        } else {
            errors.displace(cells.cells(), channel.wearRber(group));
        }
        if (cells.correct(content, from, to)) {
            return Verdict.GOOD;
        }
        if (geometry.planes() > 2) {
            // The other pages are decoded from the same cells, and must not meet these errors.
            cells.reload(group);
        }
        return failure(errors.worst());
    }

    /** Errors are never written to the file, so a failure that they do not explain is damage to it. */
    private Verdict failure(int worstCodeword) {
        return worstCodeword > ecc.softBits() ? Verdict.UNCORRECTABLE : Verdict.DAMAGED;
    }
}
