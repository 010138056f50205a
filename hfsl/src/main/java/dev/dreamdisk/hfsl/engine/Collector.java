package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;

/** Decides when to collect garbage, level wear and give up. Owned by the HFSL thread. */
final class Collector {
    private static final int OPENS_PER_LEVELING = 4;

    /** Room for every waiting wordline, twice. */
    private static final int SLACK_WORDLINES = 2 * DeviceSettings.STREAMS;

    private final Config config;
    private final Blocks blocks;
    private final Allocator allocator;
    private final Victims victims;
    private final Mover mover;
    private final Assembler assembler;
    private final Timeline timeline;
    private final int stepPages;
    private final int targetWordlines;
    private final int floorWordlines;
    private long nextLeveling;
    private boolean outOfRoom;

    Collector(
            Config config,
            Blocks blocks,
            Allocator allocator,
            Victims victims,
            Mover mover,
            Assembler assembler,
            Timeline timeline) {
        this.config = config;
        this.blocks = blocks;
        this.allocator = allocator;
        this.victims = victims;
        this.mover = mover;
        this.assembler = assembler;
        this.timeline = timeline;
        // Above the floor one step must not be able to use up what the emergency needs.
        stepPages = Math.min(
                config.settings.whole(Setting.GC_STEP_PAGES), 2 * config.geometry.planes() * config.wordlinesPerBlock);
        targetWordlines = DeviceSettings.overheadBlocks(config.settings) * config.wordlinesPerBlock;
        floorWordlines = 4 * config.wordlinesPerBlock + SLACK_WORDLINES;
    }

    boolean isWornOut() {
        return outOfRoom || blocks.retired() >= config.spareBlocks;
    }

    /** Runs one bounded step if any is due, and more only if the next page would not be safe. False if the drive is worn out. */
    boolean makeRoom() throws IOException {
        if (isWornOut()) {
            return false;
        }
        if (!mover.isBusy()) {
            plan();
        }
        if (mover.isBusy() && allocator.erasedWordlines() >= floorWordlines) {
            timeline.background(true);
            mover.step(stepPages);
            timeline.background(false);
        }
        while (allocator.erasedWordlines() < floorWordlines && !isWornOut()) {
            collectAtOnce();
        }
        return !isWornOut();
    }

    void refresh(int wordline) throws IOException {
        if (makeRoom()) {
            timeline.background(true);
            mover.refresh(wordline);
            timeline.background(false);
        }
    }

    /** Programs the waiting wordlines, though they are not full, and says whether there were any. */
    boolean programWaiting() throws IOException {
        return makeRoom() && assembler.programAll();
    }

    private void plan() {
        int victim = -1;
        Counter reason = Counter.LEVELING_PAGES;
        if (allocator.blocksOpened() >= nextLeveling) {
            nextLeveling = allocator.blocksOpened() + OPENS_PER_LEVELING;
            victim = allocator.erasedWordlines() > (targetWordlines + floorWordlines) / 2 ? victims.forLeveling() : -1;
        }
        if (victim < 0 && allocator.erasedWordlines() < targetWordlines) {
            victim = victims.byPolicy();
            reason = Counter.GC_PAGES;
        }
        if (victim >= 0) {
            mover.planBlock(victim, reason);
        }
    }

    private void collectAtOnce() throws IOException {
        int victim = victims.withFewestPages();
        int erased = allocator.erasedWordlines();
        // A waiting page holds back the block that it leaves.
        if ((victim < 0 || erased < 2 * config.wordlinesPerBlock + SLACK_WORDLINES)
                && erased >= DeviceSettings.STREAMS
                && assembler.programAll()) {
            return;
        }
        if (victim < 0 || erased < config.wordlinesPerBlock + 2) {
            outOfRoom = true;
            return;
        }
        mover.planBlock(victim, Counter.GC_PAGES);
        mover.step(Integer.MAX_VALUE);
    }
}
