package dev.dreamdisk.hfsl.gc;

import dev.dreamdisk.hfsl.api.BlockInfo.State;
import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PackingMode;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import java.util.function.IntPredicate;

/** Chooses the block to empty next. Each choice is -1 if no block is worth it. */
public final class VictimSelector {
    /**
     * Data is static once it has stayed while the drive was programmed this many times over. Under uniform writes, GC
     * collects a block after one.
     */
    private static final int STATIC_LAPS = 2;

    private final Blocks blocks;
    private final BlockCursor cursor;
    private final WaitingPages waiting;
    private final Shortlist scored;
    private final double levelingGap;
    private final double slackCycles;
    private final int pairedPages;

    /** During a choice, the pages of each block that already wait for a new wordline. */
    private final int[] leaving;

    private final IntPredicate hasPagesToMove;
    private final IntPredicate isWorthLeveling;

    /**
     * Whether GC is greedy over blocks of a fixed page count, so that the victim is known without scoring every block.
     */
    private final boolean greedyByPages;

    public VictimSelector(DriveSpec spec, Blocks blocks, BlockCursor cursor, WaitingPages waiting, GcPolicy policy) {
        this.blocks = blocks;
        this.cursor = cursor;
        this.waiting = waiting;
        levelingGap = spec.settings().number(Setting.LEVELING_GAP);
        slackCycles = spec.settings().levelingSlackCycles(spec.model());
        pairedPages = spec.geometry().plainSlots() * spec.geometry().wordlinesPerBlock();
        leaving = new int[spec.geometry().allBlocks()];
        hasPagesToMove = block -> blocks.validPages(block) > leaving[block];
        scored = new Shortlist(
                blocks.count(),
                blocks::takeChanged,
                block -> blocks.state(block) == State.FULL
                        && hasPagesToMove.test(block)
                        && cursor.at(block).validShare() < 1,
                block -> policy.score(cursor.at(block)));
        long staticPrograms = (long) STATIC_LAPS * spec.geometry().wordlines();
        isWorthLeveling = hasPagesToMove.and(
                block -> blocks.state(block) == State.RETIRED || blocks.ages().programsSince(block) > staticPrograms);
        greedyByPages = Policies.isGreedy(policy) && spec.settings().packing() == PackingMode.PAIR;
    }

    int byPolicy() {
        waiting.countLeaving(leaving, 1);
        int best = greedyByPages ? blocks.oldestWithFewestPages(pairedPages, hasPagesToMove) : scored.best();
        waiting.countLeaving(leaving, -1);
        return best;
    }

    /** The choice that is sure to gain room, whatever the policy and however the pages pack. */
    int withFewestPages() {
        waiting.countLeaving(leaving, 1);
        int best = blocks.firstWithFewestPages(pairedPages, hasPagesToMove);
        waiting.countLeaving(leaving, -1);
        return best;
    }

    /**
     * A retired block that still holds data, or else the least worn block of static data, if it lags too far. A block
     * whose data changes catches up by itself, and its pages would leave holes among the static ones.
     */
    int forLeveling() {
        waiting.countLeaving(leaving, 1);
        int best = cursor.mostInNeedOfLeveling(cursor.meanWear() * (1 - levelingGap) - slackCycles, isWorthLeveling);
        waiting.countLeaving(leaving, -1);
        return best;
    }

    /** Whether a block that is far overdue for levelling has only pages left that wait for a wordline. */
    boolean isLaggardHeldBack() {
        double least = cursor.meanWear() * (1 - 2 * levelingGap) - 2 * slackCycles;
        waiting.countLeaving(leaving, 1);
        boolean held = waiting.leavesAny(block -> block < blocks.count()
                && blocks.state(block) == State.FULL
                && !hasPagesToMove.test(block)
                && cursor.wearOf(block) < least);
        waiting.countLeaving(leaving, -1);
        return held;
    }

    /** The block of the SLC cache that was filled longest ago. */
    int forFolding() {
        waiting.countLeaving(leaving, 1);
        int best = blocks.oldestInCache(hasPagesToMove);
        waiting.countLeaving(leaving, -1);
        return best;
    }

    /** A full block of the SLC area whose wear lags far behind the most worn one's. */
    int laggardInCache() {
        return blocks.laggardInCache();
    }
}
