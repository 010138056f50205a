package dev.dreamdisk.hfsl.read;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.wear.EccLimit;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts a page together from wherever its sectors are, and never gives out one that is in doubt. */
public final class PageReader {
    /** What a read costs the drive, and which errors it meets. */
    public enum Mode {
        /** As a drive reads: it takes time, disturbs the cells and is counted. */
        WEARING,
        /** For a check: it meets the modelled errors, but leaves no trace. */
        QUIET,
        /** For a power cut's old data: it meets no modelled errors, and leaves no trace. */
        EXACT
    }

    private final PageGrid grid;
    private final PageMap map;
    private final WaitingPages waiting;
    private final Mode mode;
    private final Flash flash;
    private final PcmTier pcm;
    private final MapCache mapCache;
    private final Counters counters;
    private final PagePacker packer;
    private final double refreshErrors;
    private final StoredPage stored = new StoredPage();
    private boolean lostToDamage;
    private int weakWordline;
    private @Nullable StoredPage leftPacked;

    public PageReader(
            DriveSpec spec,
            PageMap map,
            WaitingPages waiting,
            Flash flash,
            PcmTier pcm,
            MapCache mapCache,
            Counters counters,
            PagePacker packer,
            Mode mode) {
        grid = spec.grid();
        this.map = map;
        this.waiting = waiting;
        this.flash = flash;
        this.pcm = pcm;
        this.mapCache = mapCache;
        this.counters = counters;
        this.mode = mode;
        this.packer = packer;
        refreshErrors =
                spec.settings().number(Setting.REFRESH_AT) * spec.model().ecc().softBits();
    }

    /** False on a drive whose pages have only lengths. */
    public boolean hasData() {
        return packer.hasData();
    }

    /** Fills in at least the wanted sectors, and returns the mask of those among them that are lost. */
    public int load(int page, int wanted, byte[] into) throws IOException {
        return load(page, wanted, into, false);
    }

    /**
     * Like {@link #load}, for the copy that a map entry names. It may be outdated, as long as its block has not been
     * erased.
     */
    public int loadCopy(int page, long entry, byte[] into) throws IOException {
        return loadNandCopy(page, entry, into, false);
    }

    /** The page's NAND copy as it is stored, or null if that is lost. It holds until the next read. */
    public @Nullable StoredPage fetch(int page, long entry) throws IOException {
        Sensing sensing = switch (mode) {
            case WEARING -> flash.sense(MapEntry.wordline(entry), MapEntry.slot(entry), MapEntry.isPlain(entry));
            case QUIET -> flash.peek(MapEntry.wordline(entry), MapEntry.slot(entry), MapEntry.isPlain(entry));
            case EXACT -> flash.recall(MapEntry.wordline(entry));
        };
        Sensing.Verdict verdict = sensing.decode(MapEntry.slot(entry), page);
        if (verdict != Sensing.Verdict.GOOD) {
            lostToDamage = verdict == Sensing.Verdict.DAMAGED;
            if (!lostToDamage && mode == Mode.WEARING) {
                counters.add(Counter.UNCORRECTABLE, 1);
            }
            return null;
        }
        // Where wear alone gives half the errors, a fresh copy would soon be as bad.
        if (sensing.worstCodewordErrors() > refreshErrors
                && 2 * sensing.wearRber() * EccLimit.DATA_BITS < refreshErrors) {
            weakWordline = MapEntry.wordline(entry);
        }
        if (!packer.hasData()) {
            return stored.withLength(MapEntry.storedBytes(entry));
        }
        lostToDamage = stored.pointAt(sensing.content(), MapEntry.slot(entry)).bytes() != MapEntry.storedBytes(entry);
        return lostToDamage ? null : stored;
    }

    /** Whether the last loss was to damage of the file, and not to the modelled wear. */
    public boolean lostToDamage() {
        return lostToDamage;
    }

    /** The last loss, as the host is told of it. */
    public DriveException lossOf(int page, int lostSectors) {
        long offset = grid.offsetOf(page) + (long) Integer.numberOfTrailingZeros(lostSectors) * PageGrid.SECTOR_BYTES;
        return lostToDamage
                ? new DriveException(
                        DriveException.Reason.DAMAGED,
                        "the image file is damaged where it holds address " + offset + "; run 'dreamdisk check'")
                : new DriveException(
                        DriveException.Reason.UNCORRECTABLE,
                        "the cells that hold address " + offset
                                + " have more errors than the ECC corrects; overwrite it");
    }

    int load(int page, int wanted, byte[] into, boolean mayLeavePacked) throws IOException {
        leftPacked = null;
        lostToDamage = false;
        weakWordline = -1;
        StoredPage unsaved = waiting.unsavedCopy(page);
        if (unsaved != null) {
            return unpack(unsaved, into) & wanted;
        }
        int fromPcm = pcm.mask(page) & wanted;
        int lost = fromPcm == wanted ? 0 : loadNandCopy(page, into, mayLeavePacked && fromPcm == 0) & wanted & ~fromPcm;
        int damaged = fromPcm == 0 ? 0 : readPcm(page, fromPcm, into);
        lostToDamage |= damaged != 0;
        return lost | damaged;
    }

    /** What the last {@link #load} left as it is stored, in place of filling in the page. */
    @Nullable
    StoredPage leftPacked() {
        return leftPacked;
    }

    /** The wordline that the last {@link #load} read, if it is near the ECC's limit and rewriting it would help; or -1. */
    int weakWordline() {
        return weakWordline;
    }

    private int loadNandCopy(int page, byte[] into, boolean mayLeavePacked) throws IOException {
        if (mode == Mode.WEARING) {
            mapCache.lookUp(page);
        }
        return loadNandCopy(page, map.get(page), into, mayLeavePacked);
    }

    private int loadNandCopy(int page, long entry, byte[] into, boolean mayLeavePacked) throws IOException {
        int lost = grid.allSectors();
        if (MapEntry.state(entry) == MapEntry.NAND) {
            StoredPage copy = fetch(page, entry);
            if (copy != null
                    && mayLeavePacked
                    && copy.lostSectors() == 0
                    && (copy.format() > 0 || copy.bytes() == into.length)) {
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

    /** Returns the mask of the sectors that are damaged. */
    private int readPcm(int page, int mask, byte[] into) throws IOException {
        return mode == Mode.WEARING ? pcm.read(page, mask, into) : pcm.peek(page, mask, into);
    }

    private int unpack(StoredPage copy, byte[] into) {
        boolean whole = packer.unpack(copy, into);
        lostToDamage = !whole || copy.isLostToDamage();
        return whole ? copy.lostSectors() : grid.allSectors();
    }
}
