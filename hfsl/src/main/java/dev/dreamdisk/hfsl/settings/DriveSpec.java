package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.wear.WearModel;

/**
 * What a drive is: its settings, and what is worked out from them once. Immutable. A part that has settings of its own
 * reads them when it is built.
 *
 * @param spareBlocks the blocks that may retire before the drive turns read-only
 */
public record DriveSpec(
        Settings settings, PageGrid grid, Geometry geometry, WearModel model, Timings timings, int spareBlocks) {
    private static final int MAP_ENTRY_BYTES = 4;

    /** The pages whose places one page of the modelled map holds. */
    public int entriesPerMapPage() {
        return grid.pageBytes() / MAP_ENTRY_BYTES;
    }

    /** The pages that the modelled map takes in NAND. They are numbered on from the host's. */
    public int mapPages() {
        return settings.keepsMapInNand() ? (grid.pages() - 1) / entriesPerMapPage() + 1 : 0;
    }

    /** The wear model of the SLC cache. It is costly to build. */
    public WearModel cacheModel() {
        return WearSettings.cacheModel(settings);
    }

    public static DriveSpec of(Settings settings) {
        Geometry geometry = settings.geometry();
        int pageShift = Integer.numberOfTrailingZeros(geometry.unitBytes());
        return new DriveSpec(
                settings,
                new PageGrid(pageShift, (int) (settings.bytes(Setting.SIZE) >> pageShift)),
                geometry,
                settings.wearModel(),
                DeviceSettings.timings(settings),
                DeviceSettings.spareBlocks(settings));
    }
}
