package dev.dreamdisk.hfsl.gc;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.stage.WordlineAssembler;
import dev.dreamdisk.hfsl.tier.PcmTier;
import java.io.IOException;

/** Keeps room in PCM by sending pages to NAND: data before metadata, and the one written longest ago first. */
public final class PcmEvictor {
    private final PageGrid grid;
    private final PcmTier pcm;
    private final WordlineAssembler assembler;
    private final WaitingPages waiting;
    private final Relocator relocator;
    private final GarbageCollector collector;

    private final int highWaterSectors;

    public PcmEvictor(
            DriveSpec spec,
            PcmTier pcm,
            WordlineAssembler assembler,
            WaitingPages waiting,
            Relocator relocator,
            GarbageCollector collector) {
        grid = spec.grid();
        this.pcm = pcm;
        this.assembler = assembler;
        this.waiting = waiting;
        this.relocator = relocator;
        this.collector = collector;
        highWaterSectors = PcmTier.highWaterSectors(spec);
    }

    /** Sends a page to NAND, if PCM has the only copy of all of it. A drive that is worn out leaves it there. */
    public void evictIfHeld(int page) throws IOException {
        if (collector.makeRoom() && pcm.mask(page) == grid.allSectors() && !waiting.contains(page)) {
            relocator.evict(page, true);
        }
    }

    /**
     * Evicts until every unsaved page and one more fit in PCM, since a commit cannot wait for NAND, which may be worn
     * out.
     */
    public void keepRoom() throws IOException {
        while (pcm.usedSectors() + (waiting.unsavedCount() + 1) * grid.sectorsPerPage() > highWaterSectors) {
            collector.requireRoom();
            int page = pcm.metadata().takeVictim();
            if (page >= 0) {
                relocator.evict(page, pcm.mask(page) == grid.allSectors());
            } else if (!assembler.programAll()) {
                return;
            }
        }
    }
}
