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
    public static DriveSpec of(Settings settings) {
        Geometry geometry = DeviceSettings.geometry(settings);
        int pageShift = Integer.numberOfTrailingZeros(geometry.pageBytes());
        return new DriveSpec(
                settings,
                new PageGrid(pageShift, (int) (settings.bytes(Setting.SIZE) >> pageShift)),
                geometry,
                settings.wearModel(),
                DeviceSettings.timings(settings),
                geometry.blocks() - DeviceSettings.dataBlocks(settings) - DeviceSettings.overheadBlocks(settings));
    }
}
