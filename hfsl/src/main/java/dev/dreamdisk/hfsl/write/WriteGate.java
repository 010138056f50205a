package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.gc.Collector;
import dev.dreamdisk.hfsl.tier.PcmWear;

/** Turns the host's changes away once either medium has worn out. */
public final class WriteGate {
    private final Collector nand;
    private final PcmWear pcm;

    public WriteGate(Collector nand, PcmWear pcm) {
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
