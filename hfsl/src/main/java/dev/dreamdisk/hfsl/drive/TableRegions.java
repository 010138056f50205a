package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.HealedSectors;
import dev.dreamdisk.hfsl.fault.LastPowerLoss;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.WearHistory;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.ExtentPool;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.util.Arrays;

/** The regions of a drive's table, by name. docs/development/image-format.md gives the words of each. */
record TableRegions(Store store) {
    private static final int FIRST_FAULT_WORD = 16;
    private static final int LEAST_SLACK_EXTENTS = ExtentPool.MOST_TAKEN_AT_ONCE + 2;
    private static final int NAND_SLACK_BYTES = 256 << 20;

    /** The regions, in their order in the image. */
    enum Id {
        DEVICE,
        COUNTERS,
        MARK,
        HISTORY,
        BLOCKS,
        BLOCK_CLASSES,
        WORDLINES,
        PCM_WRITES,
        PCM_MAP,
        PAGE_MAP
    }

    static ImageLayout layout(DriveSpec spec) {
        Geometry geometry = spec.geometry();
        return new ImageLayout(
                Arrays.stream(Id.values()).map(id -> words(id, spec)).toList(),
                spec.settings().bytes(Setting.JOURNAL_SIZE),
                pcmExtents(geometry.pcmSectors() * Geometry.SECTOR_BYTES),
                nandExtents(geometry),
                HealedSectors.bytes(spec.grid()));
    }

    /** The log may take one and a half times PCM, and as much again may wait for a sync without calling for one. */
    private static ImageLayout.Extents pcmExtents(int pcmBytes) {
        int bytes = pcmBytes < 4 << 20 ? 16 << 10 : Math.min(64 << 10, Integer.lowestOneBit(pcmBytes));
        return new ImageLayout.Extents(bytes, pcmBytes / bytes, 3 * (pcmBytes / bytes) + LEAST_SLACK_EXTENTS);
    }

    /**
     * The open blocks of all channels fill, and so are replaced, at about the same time. An SLC area that is small enough to
     * go round between two syncs gets room for that on top.
     */
    private static ImageLayout.Extents nandExtents(Geometry geometry) {
        int bytes = geometry.wordlinesPerBlock() * geometry.wordlineBytes();
        int slack = Math.min(geometry.allBlocks() / 4, NAND_SLACK_BYTES / bytes);
        int forCache = geometry.cacheBlocks() <= NAND_SLACK_BYTES / bytes ? 2 * geometry.cacheBlocks() : 0;
        return new ImageLayout.Extents(
                bytes, geometry.allBlocks(), Math.max(slack, LEAST_SLACK_EXTENTS + 4 * geometry.channels()) + forCache);
    }

    @SuppressWarnings("EnumOrdinal")
    Region get(Id id) {
        return store.region(id.ordinal());
    }

    WearLedger ledger(Geometry geometry) {
        return new WearLedger(
                geometry, get(Id.BLOCKS), get(Id.WORDLINES), get(Id.DEVICE).slice(0, 1));
    }

    /** The device clock at the last commit. */
    double savedClockSeconds() {
        return CounterStore.load(get(Id.COUNTERS)).seconds();
    }

    Region marked() {
        return get(Id.DEVICE).slice(1, 1);
    }

    Region pcmCursor() {
        return get(Id.DEVICE).slice(2, 1);
    }

    Region historyState() {
        return get(Id.DEVICE).slice(3, 2);
    }

    Region faults() {
        return get(Id.DEVICE).slice(FIRST_FAULT_WORD, FaultTable.WORDS);
    }

    Region lastLoss() {
        return get(Id.DEVICE).slice(FIRST_FAULT_WORD + FaultTable.WORDS, LastPowerLoss.WORDS);
    }

    private static long words(Id id, DriveSpec spec) {
        Geometry geometry = spec.geometry();
        return switch (id) {
            case DEVICE -> ImageLayout.CHUNK_WORDS;
            case COUNTERS, MARK -> Counters.WORDS;
            case HISTORY -> WearHistory.WORDS;
            case BLOCKS -> 2L * geometry.allBlocks();
            case BLOCK_CLASSES -> geometry.allBlocks();
            case WORDLINES -> 2L * geometry.allWordlines();
            case PCM_WRITES, PCM_MAP -> geometry.pcmSectors();
            case PAGE_MAP -> spec.grid().pages() + spec.mapPages();
        };
    }
}
