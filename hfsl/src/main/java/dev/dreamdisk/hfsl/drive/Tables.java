package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.LastLoss;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.History;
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
record Tables(Store store) {
    private static final int FIRST_FAULT_WORD = 16;

    /** In their order in the image. */
    enum Area {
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
                Arrays.stream(Area.values()).map(area -> words(area, spec)).toList(),
                spec.settings().bytes(Setting.JOURNAL_SIZE),
                (long) geometry.pcmSectors() * Geometry.SECTOR_BYTES,
                (long) geometry.allWordlines() * geometry.wordlineBytes());
    }

    @SuppressWarnings("EnumOrdinal")
    Region get(Area area) {
        return store.region(area.ordinal());
    }

    WearLedger ledger(Geometry geometry) {
        return new WearLedger(
                geometry,
                get(Area.BLOCKS),
                get(Area.WORDLINES),
                get(Area.DEVICE).slice(0, 1));
    }

    /** The device clock at the last commit. */
    double savedClockSeconds() {
        return CounterStore.load(get(Area.COUNTERS)).seconds();
    }

    Region marked() {
        return get(Area.DEVICE).slice(1, 1);
    }

    Region pcmCursor() {
        return get(Area.DEVICE).slice(2, 1);
    }

    Region historyState() {
        return get(Area.DEVICE).slice(3, 2);
    }

    Region faults() {
        return get(Area.DEVICE).slice(FIRST_FAULT_WORD, FaultTable.WORDS);
    }

    Region lastLoss() {
        return get(Area.DEVICE).slice(FIRST_FAULT_WORD + FaultTable.WORDS, LastLoss.WORDS);
    }

    private static long words(Area area, DriveSpec spec) {
        Geometry geometry = spec.geometry();
        return switch (area) {
            case DEVICE -> ImageLayout.CHUNK_WORDS;
            case COUNTERS, MARK -> Counters.WORDS;
            case HISTORY -> History.WORDS;
            case BLOCKS -> 2L * geometry.allBlocks();
            case BLOCK_CLASSES -> geometry.allBlocks();
            case WORDLINES -> 2L * geometry.allWordlines();
            case PCM_WRITES, PCM_MAP -> geometry.pcmSectors();
            case PAGE_MAP -> spec.grid().pages() + spec.mapPages();
        };
    }
}
