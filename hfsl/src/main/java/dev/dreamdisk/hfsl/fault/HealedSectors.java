package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For each fault, the sectors that have been overwritten since it began. There can be any number, so they are kept as
 * bits in an area of the image, and take no memory. A bit is written before the commit of the write that sets it.
 *
 * <pre>
 *     word 0       words 1 to 62
 * | fault's id | a bit for each of 3,968 sectors, lowest first |
 * </pre>
 */
public final class HealedSectors {
    private static final int BITS = (SectorIo.WORDS - 1) * Long.SIZE;

    private final ImageFile file;
    private final long baseOffset;
    private final long sectorsPerFault;
    private final long[] words = new long[SectorIo.WORDS];
    private @Nullable SectorIo io;
    private long loadedOffset = -1;

    public HealedSectors(PageGrid grid, ImageFile file, long baseOffset) {
        this.file = file;
        this.baseOffset = baseOffset;
        sectorsPerFault = sectorsPerFault(grid);
    }

    /** The length of the area. */
    public static long bytes(PageGrid grid) {
        return sectorsPerFault(grid) * FaultTable.MAX_FAULTS * SectorIo.BYTES;
    }

    private static long sectorsPerFault(PageGrid grid) {
        return grid.sizeBytes() / PageGrid.SECTOR_BYTES / BITS + 1;
    }

    /** The first sector in {@code [from, to)} that the fault still applies to, or {@code to}. */
    long nextUnhealed(FaultSlot slot, long from, long to) throws IOException {
        for (long sector = from; sector < to; sector++) {
            load(slot, sector);
            if ((words[wordOf(sector)] & 1L << sector) == 0) {
                return sector;
            }
        }
        return to;
    }

    /** Heals the sectors in {@code [from, to)}, and returns how many of them were not healed yet. */
    long heal(FaultSlot slot, long from, long to) throws IOException {
        long healed = 0;
        for (long sector = from; sector < to; ) {
            load(slot, sector);
            long before = healed;
            for (long end = Math.min(to, sector - sector % BITS + BITS); sector < end; sector++) {
                healed += ~words[wordOf(sector)] >>> sector & 1;
                words[wordOf(sector)] |= 1L << sector;
            }
            if (healed > before) {
                io().put(0, words, 0);
                io().write(loadedOffset, 1);
            }
        }
        return healed;
    }

    private void load(FaultSlot slot, long sector) throws IOException {
        long offset = baseOffset + (slot.place * sectorsPerFault + sector / BITS) * SectorIo.BYTES;
        if (offset == loadedOffset && words[0] == slot.id) {
            return;
        }
        SectorIo.SectorState state = SectorIo.SectorState.BLANK;
        if (offset + SectorIo.BYTES <= file.size()) {
            io().read(offset, 1);
            state = io().get(0, words, 0);
        }
        if (state != SectorIo.SectorState.VALID || words[0] != slot.id) {
            // Damage must not make new data read wrongly, so it heals.
            Arrays.fill(words, state == SectorIo.SectorState.BAD ? -1 : 0);
            words[0] = slot.id;
        }
        loadedOffset = offset;
    }

    private SectorIo io() {
        if (io == null) {
            io = new SectorIo(file);
        }
        return io;
    }

    private static int wordOf(long sector) {
        return 1 + (int) (sector % BITS) / Long.SIZE;
    }
}
