package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.util.Arrays;

/** The regions of the table, in their order in the image. docs/image-format.md gives the words of each. */
enum Area {
    DEVICE,
    TALLY,
    MARK,
    HISTORY,
    BLOCKS,
    BLOCK_CLASSES,
    WORDLINES,
    PCM_WRITES,
    PCM_MAP,
    PAGE_MAP;

    // Words of DEVICE. Word 0 is the wear ledger's.
    static final int MARKED = 1;
    static final int PCM_CURSOR = 2;
    static final int HISTORY_SAMPLES = 3;
    static final int HISTORY_DOUBLINGS = 4;

    static ImageLayout layout(Config config) {
        Geometry geometry = config.geometry;
        return new ImageLayout(
                Arrays.stream(values()).map(area -> area.words(config)).toList(),
                config.settings.bytes(Setting.JOURNAL_SIZE),
                (long) geometry.pcmSectors() * Geometry.SECTOR_BYTES,
                (long) geometry.wordlines() * geometry.wordlineBytes());
    }

    @SuppressWarnings("EnumOrdinal")
    Region in(Store store) {
        return store.region(ordinal());
    }

    private long words(Config config) {
        Geometry geometry = config.geometry;
        return switch (this) {
            case DEVICE -> ImageLayout.CHUNK_WORDS;
            case TALLY, MARK -> Tally.WORDS;
            case HISTORY -> History.WORDS;
            case BLOCKS -> 2L * geometry.blocks();
            case BLOCK_CLASSES -> geometry.blocks();
            case WORDLINES -> 2L * geometry.wordlines();
            case PCM_WRITES, PCM_MAP -> geometry.pcmSectors();
            case PAGE_MAP -> config.pages;
        };
    }
}
