package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.LastPowerLoss;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.WearHistory;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.util.Arrays;

/** The regions of a drive's table, by name. docs/development/image-format.md gives the words of each. */
record TableRegions(Store store) {
    private static final int FIRST_FAULT_WORD = 16;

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
                (long) geometry.pcmSectors() * Geometry.SECTOR_BYTES,
                (long) geometry.allWordlines() * geometry.wordlineBytes());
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
