package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.settings.ByteRange;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.wear.WearModel;

/** The settings in the form that the hot path reads. Immutable. */
final class Config {
    enum PcmMode {
        TIER,
        BUFFER,
        ADAPTIVE,
        OFF
    }

    static final int SECTOR_BYTES = Geometry.SECTOR_BYTES;

    final Settings settings;
    final Geometry geometry;
    final WearModel model;
    final Timings timings;
    final long sizeBytes;
    final int pageBytes;
    final int pageShift;
    final int pages;
    final int sectorsPerPage;

    /** A mask has one bit for each sector of a page. */
    final int allSectors;

    final int wordlinesPerBlock;
    final int spareBlocks;
    final PcmMode pcmMode;
    final long ssw;
    final Coding coding;
    final Compression compression;
    final boolean writeMostly;
    final boolean dense;
    final boolean separation;
    final double refreshErrors;
    private final ByteRange[] pinned;

    Config(Settings settings) {
        this.settings = settings;
        geometry = DeviceSettings.geometry(settings);
        model = settings.wearModel();
        timings = DeviceSettings.timings(settings);
        sizeBytes = settings.bytes(Setting.SIZE);
        pageBytes = geometry.pageBytes();
        pageShift = Integer.numberOfTrailingZeros(pageBytes);
        pages = (int) (sizeBytes >> pageShift);
        sectorsPerPage = geometry.sectorsPerPage();
        allSectors = sectors(0, pageBytes);
        wordlinesPerBlock = geometry.wordlinesPerBlock();
        spareBlocks = geometry.blocks() - DeviceSettings.dataBlocks(settings) - DeviceSettings.overheadBlocks(settings);
        pcmMode = settings.choice(Setting.PCM_MODE, PcmMode.class);
        ssw = settings.bytes(Setting.SSW);
        coding = settings.choice(Setting.CODING, Coding.class);
        compression = DeviceSettings.compression(settings);
        writeMostly = settings.is(Setting.CODE_PAGES, "write-mostly");
        dense = settings.is(Setting.PACKING, "dense");
        separation = settings.is(Setting.SEPARATION, "on");
        refreshErrors = settings.number(Setting.REFRESH_AT) * geometry.eccBits();
        pinned = settings.pinned().toArray(ByteRange[]::new);
    }

    /** The mask of the sectors that a range of a page's bytes touches. */
    static int sectors(int fromByte, int toByte) {
        return (int) ((1L << (toByte + SECTOR_BYTES - 1) / SECTOR_BYTES) - (1L << fromByte / SECTOR_BYTES));
    }

    boolean isPinned(int page) {
        long start = (long) page << pageShift;
        for (ByteRange range : pinned) {
            if (start < range.end() && start + pageBytes > range.start()) {
                return true;
            }
        }
        return false;
    }

    Coding codingOf(DataClass data) {
        return data == DataClass.READ_MOSTLY ? Coding.PLAIN : coding;
    }

    Compression compressionOf(DataClass data) {
        return data == DataClass.READ_MOSTLY ? Compression.NONE : compression;
    }
}
