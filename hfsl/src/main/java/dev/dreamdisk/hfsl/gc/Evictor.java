package dev.dreamdisk.hfsl.gc;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stage.Assembler;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.tier.PcmTier;
import java.io.IOException;

/** Keeps room in PCM by sending the pages written longest ago to NAND. */
public final class Evictor {
    private final PageGrid grid;
    private final PcmTier pcm;
    private final Assembler assembler;
    private final WaitingPages waiting;
    private final Relocator relocator;
    private final Collector collector;

    /** The last eighth of PCM is for freed sectors, which wait for a sync. */
    private final int highWaterSectors;

    public Evictor(
            DriveSpec spec,
            PcmTier pcm,
            Assembler assembler,
            WaitingPages waiting,
            Relocator relocator,
            Collector collector) {
        grid = spec.grid();
        this.pcm = pcm;
        this.assembler = assembler;
        this.waiting = waiting;
        this.relocator = relocator;
        this.collector = collector;
        highWaterSectors = spec.geometry().pcmSectors() / 8 * 7;
    }

    /** Every unsaved page and the next one must fit, since a commit cannot wait for NAND, which may be worn out. */
    public void keepRoom() throws IOException {
        while (pcm.usedSectors() + (waiting.unsavedCount() + 1) * grid.sectorsPerPage() > highWaterSectors) {
            collector.requireRoom();
            int page = pcm.coldestPage();
            if (page >= 0) {
                relocator.evict(page, pcm.mask(page) == grid.allSectors());
            } else if (!assembler.programAll()) {
                return;
            }
        }
    }
}
