package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.gc.GarbageCollector;
import dev.dreamdisk.hfsl.tier.PcmWear;

/** Refuses the host's writes and trims once NAND or PCM has worn out. */
public final class WearOutGuard {
    private final GarbageCollector nand;
    private final PcmWear pcm;

    public WearOutGuard(GarbageCollector nand, PcmWear pcm) {
        this.nand = nand;
        this.pcm = pcm;
    }

    public boolean isWornOut() {
        return nand.isWornOut() || pcm.isWornOut();
    }

    void requireWritable() throws DriveException {
        nand.requireWritable();
        if (pcm.isWornOut()) {
            throw new DriveException(
                    DriveException.Reason.READ_ONLY,
                    "the drive's PCM has worn out, so it is read-only; copy the data off, or set retire=off to run on");
        }
    }
}
