package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.device.Geometry;

/** Says where an address lives. */
public final class PageLocator {
    private final PageGrid grid;
    private final Geometry geometry;
    private final PageMap map;
    private final PageUsage usage;
    private final PcmTier pcm;

    public PageLocator(DriveSpec spec, PageMap map, PageUsage usage, PcmTier pcm) {
        grid = spec.grid();
        geometry = spec.geometry();
        this.map = map;
        this.usage = usage;
        this.pcm = pcm;
    }

    public Location locate(long offset, DiskLayout layout) {
        if (offset < 0 || offset >= grid.sizeBytes()) {
            throw new IllegalArgumentException(
                    "address " + offset + " is outside the drive; give one below " + grid.sizeBytes());
        }
        int page = grid.pageOf(offset);
        long entry = map.get(page);
        int mask = pcm.mask(page);
        int writes = usage.recentWrites(page);
        boolean changed = map.isChanged(page);
        String filesystem = layout.typeAt(offset);
        String holds = filesystem == null ? null : layout.at(offset).key();
        if (MapEntry.state(entry) != MapEntry.NAND) {
            Location.Medium medium = MapEntry.state(entry) != MapEntry.NONE
                    ? Location.Medium.LOST
                    : mask == 0 ? Location.Medium.NONE : Location.Medium.PCM;
            return new Location(page, medium, mask, -1, -1, -1, -1, -1, writes, changed, filesystem, holds);
        }
        int wordline = MapEntry.wordline(entry);
        return new Location(
                page,
                mask == 0 ? Location.Medium.NAND : Location.Medium.BOTH,
                mask,
                geometry.channelOf(wordline),
                geometry.blockOf(wordline),
                wordline,
                MapEntry.slot(entry),
                MapEntry.storedBytes(entry),
                writes,
                changed,
                filesystem,
                holds);
    }
}
