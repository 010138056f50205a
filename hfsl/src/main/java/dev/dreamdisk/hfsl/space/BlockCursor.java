package dev.dreamdisk.hfsl.space;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.wear.WearModel;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;

/** Shows one block after another to the policies, and keeps the mean of their measure of wear. */
public final class BlockCursor {
    private final Geometry geometry;
    private final WearModel model;
    private final Blocks blocks;
    private final WearLedger ledger;
    private final WordlinePacking packing;
    private final DoubleSupplier clockSeconds;
    private final PlacementPolicy placement;
    private final View view = new View();
    private final double[] wear;
    private final BlockRanking forLeveling;
    private double wearSum;

    public BlockCursor(
            DriveSpec spec,
            Blocks blocks,
            WearLedger ledger,
            WordlinePacking packing,
            DoubleSupplier clockSeconds,
            PlacementPolicy placement) {
        geometry = spec.geometry();
        model = spec.model();
        this.blocks = blocks;
        this.ledger = ledger;
        this.packing = packing;
        this.clockSeconds = clockSeconds;
        this.placement = placement;
        wear = new double[blocks.count()];
        forLeveling = new BlockRanking(wear.length, this::levelingKey);
        for (int block = 0; block < wear.length; block++) {
            updateWear(block);
        }
    }

    /** A view of the block, which holds until the next call of any method. */
    public BlockView at(int block) {
        view.block = block;
        return view;
    }

    /** The block's wear, by the placement policy's measure. */
    public double wearOf(int block) {
        return wear[block];
    }

    public double meanWear() {
        return wearSum / wear.length;
    }

    /** The first eligible block that has retired with data, or else the least worn full one below the limit, or -1. */
    public int mostInNeedOfLeveling(double wearLimit, IntPredicate eligible) {
        return forLeveling.least(
                BlockRanking.keyOf(Double.isNaN(wearLimit) ? Double.NEGATIVE_INFINITY : wearLimit), eligible);
    }

    /** The place in the list of the block that the placement policy prefers; of equal ones, the first. */
    int bestFor(DataClass data, IntArrayList candidates) {
        int best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < candidates.size(); index++) {
            double score = placement.score(at(candidates.get(index)), data);
            if (score > bestScore) {
                bestScore = score;
                best = index;
            }
        }
        return best;
    }

    void updateWear(int block) {
        double now = placement.wear(at(block));
        wearSum += now - wear[block];
        wear[block] = now;
        forLeveling.update(block);
    }

    private long levelingKey(int block) {
        if (blocks.state(block) == BlockInfo.State.FULL) {
            return BlockRanking.keyOf(wear[block]);
        }
        return blocks.state(block) == BlockInfo.State.RETIRED && blocks.validPages(block) > 0
                ? Long.MIN_VALUE
                : BlockRanking.NEVER;
    }

    private final class View implements BlockView {
        private int block;

        @Override
        public int index() {
            return block;
        }

        @Override
        public int channel() {
            return block % geometry.channels();
        }

        @Override
        public double validShare() {
            return packing.blockShare(blocks.validPages(block), blocks.validBytes(block));
        }

        @Override
        public long eraseCount() {
            return ledger.erases(block);
        }

        @Override
        public double shiftMillivolts() {
            return model.chip().stressMillivolts(wearCycles());
        }

        @Override
        public double wearCycles() {
            return blocks.wearCycles(block);
        }

        @Override
        public double meanWear() {
            return BlockCursor.this.meanWear();
        }

        @Override
        public long age() {
            return blocks.age(block);
        }

        @Override
        public int stream() {
            return blocks.policyStream(block);
        }

        @Override
        public long writesSinceOpened() {
            return blocks.ages().writesSinceOpened(block);
        }

        @Override
        public long writesSinceFilled() {
            return blocks.ages().writesSinceFilled(block);
        }

        @Override
        public double restSeconds() {
            int lastWordline = (block + 1) * geometry.wordlinesPerBlock() - 1;
            return Math.max(0, clockSeconds.getAsDouble() - ledger.programmedAtSeconds(lastWordline));
        }
    }
}
