package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.stats.LifeShares;
import dev.dreamdisk.hfsl.stats.WearReading;
import dev.dreamdisk.model.device.WearLedger;
import java.util.Arrays;

/**
 * Takes a {@link WearReading} with the figures that {@link WearSurvey} would give. It walks a block's wordlines, and
 * evaluates the model, only if the block was programmed or erased since the last reading. Ageing builds a new gauge.
 */
public final class WearGauge {
    private final DriveSpec spec;
    private final WearLedger ledger;
    private final Blocks blocks;

    /** By block, its programs and erases when its life was last worked out. Both are empty until the first reading. */
    private long[] measuredAt = {};

    private double[] lifeUsed = {};

    public WearGauge(DriveSpec spec, WearLedger ledger, Blocks blocks) {
        this.spec = spec;
        this.ledger = ledger;
        this.blocks = blocks;
    }

    public WearReading read(double pcmLifeUsed) {
        if (lifeUsed.length == 0) {
            start();
        }
        int wordlines = spec.geometry().wordlinesPerBlock();
        long aged = ledger.agedCycles();
        SpreadAccumulator peCycles = new SpreadAccumulator();
        SpreadAccumulator life = new SpreadAccumulator();
        int free = 0;
        int retired = 0;
        for (int block = 0; block < lifeUsed.length; block++) {
            long erases = ledger.erases(block);
            int programmed = ledger.programmed(block);
            long commands = erases * (wordlines + 1) + programmed;
            if (commands != measuredAt[block]) {
                measuredAt[block] = commands;
                lifeUsed[block] = measure(block);
            }
            life.add(lifeUsed[block]);
            peCycles.add((double) (aged + erases + 1), programmed);
            peCycles.add((double) (aged + erases), wordlines - programmed);
            free += blocks.state(block) == BlockInfo.State.FREE ? 1 : 0;
            retired += blocks.state(block) == BlockInfo.State.RETIRED ? 1 : 0;
        }
        LifeShares shares =
                new LifeShares(life.spread().mean(), retired < spec.spareBlocks(), blocks.cacheLifeUsed(), pcmLifeUsed);
        return new WearReading(free, peCycles.spread(), shares.used());
    }

    /** Fills the arrays as if every block were unused. */
    private void start() {
        double aged = (double) ledger.agedCycles();
        measuredAt = new long[blocks.count()];
        lifeUsed = new double[blocks.count()];
        Arrays.fill(lifeUsed, spec.model().driveLifeUsed(aged, aged));
    }

    private double measure(int block) {
        double cycles =
                ledger.unrestedCycles(ledger.mostWorn(block), spec.model().chip());
        return spec.model().driveLifeUsed(cycles, (double) ledger.peCycles(block));
    }
}
