package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.wear.EccLimit;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts a page together from wherever its sectors are, and never gives out one that is in doubt. Owned by the HFSL thread. */
final class PageReader {
    /** How the wordline of a map entry is read. */
    interface Senser {
        Sensing sense(long entry) throws IOException;
    }

    private final Config config;
    private final PageMap map;
    private final PcmTier pcm;
    private final Assembler assembler;
    private final PagePacker packer;
    private final Senser senser;

    /** Null for a reader that only inspects, and leaves no trace. */
    private final @Nullable Tally tally;

    private final StoredPage stored = new StoredPage();
    private boolean lostToDamage;
    private int weakWordline;
    private @Nullable StoredPage leftPacked;

    PageReader(
            Config config,
            PageMap map,
            PcmTier pcm,
            Assembler assembler,
            PagePacker packer,
            Senser senser,
            @Nullable Tally tally) {
        this.config = config;
        this.map = map;
        this.pcm = pcm;
        this.assembler = assembler;
        this.packer = packer;
        this.senser = senser;
        this.tally = tally;
    }

    /** Whether the last loss was to damage of the file, and not to the modelled wear. */
    boolean lostToDamage() {
        return lostToDamage;
    }

    /** The wordline that the last {@link #load} read, if it is near the ECC's limit and rewriting it would help; or -1. */
    int weakWordline() {
        return weakWordline;
    }

    /** Fills in at least the wanted sectors, and returns the mask of those among them that are lost. */
    int load(int page, int wanted, byte[] into) throws IOException {
        return load(page, wanted, into, false);
    }

    /** What the last {@link #load} left compressed, in place of filling in the page. */
    @Nullable
    StoredPage leftPacked() {
        return leftPacked;
    }

    int load(int page, int wanted, byte[] into, boolean mayLeavePacked) throws IOException {
        leftPacked = null;
        lostToDamage = false;
        weakWordline = -1;
        int slot = assembler.find(page);
        if (assembler.role(slot) == Assembler.Role.UNSAVED) {
            return unpack(assembler.view(slot), into) & wanted;
        }
        int fromPcm = pcm.mask(page) & wanted;
        int lost = fromPcm == wanted ? 0 : loadNandCopy(page, into, mayLeavePacked && fromPcm == 0) & wanted & ~fromPcm;
        int damaged = fromPcm == 0 ? 0 : pcm.read(page, fromPcm, into, tally != null);
        lostToDamage |= damaged != 0;
        return lost | damaged;
    }

    /** The page's NAND copy as it is stored, or null if that is lost. It holds until the next read. */
    @Nullable
    StoredPage fetch(int page, long entry) throws IOException {
        Sensing sensing = senser.sense(entry);
        Sensing.Verdict verdict = sensing.decode(MapEntry.slot(entry), page);
        if (verdict != Sensing.Verdict.GOOD) {
            lostToDamage = verdict == Sensing.Verdict.DAMAGED;
            if (tally != null && !lostToDamage) {
                tally.add(Counter.UNCORRECTABLE, 1);
            }
            return null;
        }
        // Where wear alone gives half the errors, a fresh copy would soon be as bad.
        if (sensing.worstCodewordErrors() > config.refreshErrors
                && 2 * sensing.wearRber() * EccLimit.DATA_BITS < config.refreshErrors) {
            weakWordline = MapEntry.wordline(entry);
        }
        if (!packer.hasData()) {
            stored.bytes = MapEntry.storedBytes(entry);
            return stored;
        }
        lostToDamage = stored.pointAt(sensing.content(), MapEntry.slot(entry)).bytes != MapEntry.storedBytes(entry);
        return lostToDamage ? null : stored;
    }

    DriveException lossOf(int page, int lostSectors) {
        long offset = ((long) page << config.pageShift)
                + (long) Integer.numberOfTrailingZeros(lostSectors) * Config.SECTOR_BYTES;
        return lostToDamage
                ? new DriveException(
                        DriveException.Reason.DAMAGED,
                        "the image file is damaged where it holds address " + offset + "; run 'dreamdisk check'")
                : new DriveException(
                        DriveException.Reason.UNCORRECTABLE,
                        "the cells that hold address " + offset
                                + " have more errors than the ECC corrects; overwrite it");
    }

    private int loadNandCopy(int page, byte[] into, boolean mayLeavePacked) throws IOException {
        long entry = map.get(page);
        int lost = config.allSectors;
        if (MapEntry.state(entry) == MapEntry.NAND) {
            StoredPage copy = fetch(page, entry);
            if (copy != null && mayLeavePacked && copy.lostSectors == 0 && copy.format > 0) {
                leftPacked = copy;
                return 0;
            }
            if (copy != null) {
                return unpack(copy, into);
            }
        } else {
            lostToDamage = MapEntry.state(entry) == MapEntry.LOST_TO_DAMAGE;
            lost = MapEntry.state(entry) == MapEntry.NONE ? 0 : lost;
        }
        if (packer.hasData()) {
            Arrays.fill(into, (byte) 0);
        }
        return lost;
    }

    private int unpack(StoredPage copy, byte[] into) {
        boolean whole = packer.unpack(copy, into);
        lostToDamage = !whole || (copy.format & StoredPage.LOST_TO_DAMAGE) != 0;
        return whole ? copy.lostSectors : config.allSectors;
    }
}
