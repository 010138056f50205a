package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.schedule.Scheduler;
import dev.dreamdisk.model.device.WearLedger;

/** Shows one block after another to the policies, and keeps the mean of their measure of wear. Owned by the HFSL thread. */
final class BlockCursor implements BlockView {
    private final Config config;
    private final Blocks blocks;
    private final WearLedger ledger;
    private final Scheduler scheduler;
    private final Packing packing;
    private final PlacementPolicy placement;
    private final double[] wear;
    private double wearSum;
    private int block;

    BlockCursor(
            Config config,
            Blocks blocks,
            WearLedger ledger,
            Scheduler scheduler,
            Packing packing,
            PlacementPolicy placement) {
        this.config = config;
        this.blocks = blocks;
        this.ledger = ledger;
        this.scheduler = scheduler;
        this.packing = packing;
        this.placement = placement;
        wear = new double[blocks.count()];
        for (int index = 0; index < wear.length; index++) {
            updateWear(index);
        }
    }

    BlockView at(int index) {
        block = index;
        return this;
    }

    /** By the placement policy's measure. */
    double wearOf(int index) {
        return wear[index];
    }

    void updateWear(int index) {
        double now = placement.wear(at(index));
        wearSum += now - wear[index];
        wear[index] = now;
    }

    @Override
    public int index() {
        return block;
    }

    @Override
    public int channel() {
        return block % config.geometry.channels();
    }

    @Override
    public double validShare() {
        return packing.blockShare(blocks.validPages[block], blocks.validBytes[block]);
    }

    @Override
    public long eraseCount() {
        return ledger.erases(block);
    }

    @Override
    public double shiftMillivolts() {
        return config.model.stressMillivolts(wearCycles());
    }

    @Override
    public double wearCycles() {
        return blocks.wearCycles[block];
    }

    @Override
    public double meanWear() {
        return wearSum / wear.length;
    }

    @Override
    public long age() {
        return blocks.events() - blocks.changedAt[block];
    }

    @Override
    public double restSeconds() {
        return Math.max(
                0, scheduler.nowSeconds() - ledger.programmedAtSeconds((block + 1) * config.wordlinesPerBlock - 1));
    }
}
