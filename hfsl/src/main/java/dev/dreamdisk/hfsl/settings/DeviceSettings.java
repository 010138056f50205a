package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.dream.wordline.GrayMap;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Timings;
import java.util.List;
import java.util.stream.Stream;

/** Turns settings into the records that describe the device. */
public final class DeviceSettings {
    /** Kinds of data that may each hold a block open in every channel. */
    public static final int STREAMS = 4;

    private DeviceSettings() {}

    static Geometry geometry(Settings settings) {
        int pageBytes = (int) settings.bytes(Setting.PAGE_SIZE);
        int oobBytes = (int) (pageBytes * settings.number(Setting.OOB_SHARE)) / Long.BYTES * Long.BYTES;
        int minOobBytes = (pageBytes / 10 / Long.BYTES + 1) * Long.BYTES;
        int channels = settings.whole(Setting.CHANNELS);
        return new Geometry(
                new WordlineShape(pageBytes, grayMap(settings), Math.max(minOobBytes, oobBytes)),
                (int) settings.bytes(Setting.MAP_UNIT),
                settings.whole(Setting.WORDLINES_PER_BLOCK),
                settings.dataBlocks() + spareBlocks(settings) + overheadBlocks(settings),
                channels,
                (int) (settings.bytes(Setting.PCM_SIZE) / Geometry.SECTOR_BYTES),
                settings.whole(Setting.PCM_CHANNELS),
                settings.whole(Setting.ECC_BITS),
                cacheBlocks(settings));
    }

    /** The blocks that may retire before the drive turns read-only. */
    static int spareBlocks(Settings settings) {
        return (int) Math.max(2, Math.round(settings.dataBlocks() * settings.number(Setting.SPARE)));
    }

    /** The open and reserved blocks, which come on top of the spare ones. */
    public static int overheadBlocks(Settings settings) {
        return streams(settings) * settings.whole(Setting.CHANNELS) + settings.whole(Setting.RESERVED_BLOCKS);
    }

    /** The number of built-in streams. A map that lives in NAND adds one of its own. */
    public static int streams(Settings settings) {
        return STREAMS + (settings.keepsMapInNand() ? 1 : 0);
    }

    /**
     * The streams that a {@link StreamPolicy} may fill; 0 if {@code separation} names none. Each needs a wordline of the
     * reserved blocks, beside the four blocks and two wordlines a kind that GC keeps for an emergency.
     */
    public static int policyStreams(Settings settings) {
        if (!settings.hasStreamPolicy()) {
            return 0;
        }
        int wordlines = (settings.whole(Setting.RESERVED_BLOCKS) - 4) * settings.whole(Setting.WORDLINES_PER_BLOCK);
        return Math.min(StreamPolicy.MAX_STREAMS, wordlines - 2 * streams(settings));
    }

    /** The SLC cache's blocks that are open or kept erased, which come on top of its size. */
    public static int cacheOverheadBlocks(Settings settings) {
        return 2 * settings.whole(Setting.CHANNELS) + 8;
    }

    private static int cacheBlocks(Settings settings) {
        long blockBytes = settings.bytes(Setting.PAGE_SIZE) * settings.whole(Setting.WORDLINES_PER_BLOCK);
        long blocks = (settings.bytes(Setting.SLC_CACHE) + blockBytes - 1) / blockBytes;
        return blocks == 0 ? 0 : (int) blocks + cacheOverheadBlocks(settings);
    }

    static Timings timings(Settings settings) {
        return new Timings(
                byPage(settings, Setting.READ_LSB_US, Setting.READ_CSB_US, Setting.READ_CSB2_US, Setting.READ_MSB_US),
                byPage(
                        settings,
                        Setting.PROGRAM_LSB_US,
                        Setting.PROGRAM_CSB_US,
                        Setting.PROGRAM_CSB2_US,
                        Setting.PROGRAM_MSB_US),
                settings.number(Setting.RETRY_EXTRA_US),
                settings.number(Setting.SOFT_READ_US),
                settings.number(Setting.SLC_READ_US),
                settings.number(Setting.SLC_PROGRAM_US),
                settings.number(Setting.ERASE_US),
                settings.number(Setting.PCM_READ_US),
                settings.number(Setting.PCM_WRITE_US));
    }

    static GrayMap grayMap(Settings settings) {
        return switch (settings.cell()) {
            case SLC -> GrayMap.SLC;
            case MLC -> GrayMap.MLC;
            case TLC, QLC -> GrayMap.parse(settings.text(Setting.GRAY_MAP));
        };
    }

    private static List<Double> byPage(Settings settings, Setting lsb, Setting csb, Setting csb2, Setting msb) {
        Stream<Setting> pages = switch (settings.cell()) {
            case SLC -> Stream.of(lsb);
            case MLC -> Stream.of(lsb, msb);
            case TLC -> Stream.of(lsb, csb, msb);
            case QLC -> Stream.of(lsb, csb, csb2, msb);
        };
        return pages.map(settings::number).toList();
    }
}
