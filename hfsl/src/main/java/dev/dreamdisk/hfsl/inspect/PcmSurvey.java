package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.store.Store;
import java.util.function.Supplier;

/** Sums up the use and the wear of PCM: its data area and its journal. Owned by the HFSL thread. */
public final class PcmSurvey {
    private final int sectors;
    private final double journalSectors;
    private final PcmTier tier;
    private final Pcm pcm;
    private final Store store;

    public PcmSurvey(DriveSpec spec, PcmTier tier, Pcm pcm, Store store) {
        sectors = spec.geometry().pcmSectors();
        journalSectors = (double) spec.settings().bytes(Setting.JOURNAL_SIZE) / PageGrid.SECTOR_BYTES;
        this.tier = tier;
        this.pcm = pcm;
        this.store = store;
    }

    /** Any thread may run the result. */
    Supplier<PcmStatus> capture() {
        int used = tier.usedSectors();
        long checkpoints = store.checkpoints();
        // The journal is a ring, so no sector is more than one write ahead of another.
        double laps = (double) store.journalSectorsWritten() / journalSectors;
        Spread journal = new Spread(Math.floor(laps), laps, Math.ceil(laps));
        return () -> new PcmStatus(sectors, used, dataWrites(), journal, checkpoints);
    }

    private Spread dataWrites() {
        Extremes writes = new Extremes();
        for (int sector = 0; sector < sectors; sector++) {
            writes.add((double) pcm.writes(sector));
        }
        return writes.spread();
    }
}
