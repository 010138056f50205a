package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.model.device.Geometry;

/**
 * The host's addresses, cut into pages and sectors. In the HFSL a page is a {@code map_unit}, several of which may
 * share a page of NAND.
 *
 * @param pageShift the base-2 logarithm of a page's bytes
 */
public record PageGrid(int pageShift, int pages) {
    public static final int SECTOR_BYTES = Geometry.SECTOR_BYTES;

    /** The mask, one bit for each sector of a page, of the sectors that a range of the page's bytes touches. */
    public static int sectors(int fromByte, int toByte) {
        int first = fromByte / SECTOR_BYTES;
        return sectorMask(first, (toByte + SECTOR_BYTES - 1) / SECTOR_BYTES - first);
    }

    /** The mask of {@code count} neighbouring sectors of a page. */
    public static int sectorMask(int firstSector, int count) {
        return (int) ((1L << count) - 1) << firstSector;
    }

    public int pageBytes() {
        return 1 << pageShift;
    }

    public long sizeBytes() {
        return offsetOf(pages);
    }

    public int sectorsPerPage() {
        return pageBytes() / SECTOR_BYTES;
    }

    /** The mask of a whole page. */
    public int allSectors() {
        return sectorMask(0, sectorsPerPage());
    }

    public int pageOf(long offset) {
        return (int) (offset >> pageShift);
    }

    /** The first page that starts at or after the address. */
    public int pageFrom(long offset) {
        return pageOf(offset + pageBytes() - 1);
    }

    public int withinPage(long offset) {
        return (int) offset & pageBytes() - 1;
    }

    public long offsetOf(int page) {
        return (long) page << pageShift;
    }
}
