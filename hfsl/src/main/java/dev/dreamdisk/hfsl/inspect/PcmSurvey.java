package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.hfsl.tier.PcmWear;
import dev.dreamdisk.model.device.Pcm;
import java.util.function.Supplier;

/** Sums up the use and the wear of PCM: its data area and its journal. */
public final class PcmSurvey {
    private final int sectors;
    private final PcmTier tier;
    private final Pcm pcm;
    private final PcmWear wear;

    public PcmSurvey(DriveSpec spec, PcmTier tier, Pcm pcm, PcmWear wear) {
        sectors = spec.geometry().pcmSectors();
        this.tier = tier;
        this.pcm = pcm;
        this.wear = wear;
    }

    /** Copies the figures that must be consistent. Any thread may run the result, which walks all sectors. */
    public Supplier<PcmStatus> capture() {
        int used = tier.usedSectors();
        long checkpoints = wear.checkpoints();
        double endurance = wear.endurance();
        double lifeUsed = wear.lifeUsed();
        // The journal is a ring, so no sector is more than one write ahead of another.
        double laps = wear.journalLaps();
        Spread journal = new Spread(Math.floor(laps), laps, Math.ceil(laps));
        return () -> new PcmStatus(sectors, used, dataWrites(), journal, checkpoints, endurance, lifeUsed);
    }

    private Spread dataWrites() {
        SpreadAccumulator writes = new SpreadAccumulator();
        for (int sector = 0; sector < sectors; sector++) {
            writes.add((double) pcm.writes(sector));
        }
        return writes.spread();
    }
}
