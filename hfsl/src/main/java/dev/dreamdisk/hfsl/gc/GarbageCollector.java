package dev.dreamdisk.hfsl.gc;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.space.WordlineAllocator;
import dev.dreamdisk.hfsl.stage.WordlineAssembler;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;

/** Decides when to collect garbage, level wear and give up. */
public final class GarbageCollector {
    private static final int OPENS_PER_LEVELING = 4;

    private final WordlineAllocator allocator;
    private final VictimSelector victims;
    private final Relocator relocator;
    private final WordlineAssembler assembler;
    private final Timeline timeline;
    private final int wordlinesPerBlock;
    private final int streams;

    /** Room for every waiting wordline, and again for those that an emergency goes on filling. */
    private final int slackWordlines;

    private final int stepPages;
    private final int overheadWordlines;
    private final boolean fixedStreams;
    private final int reservedWordlines;
    private final int stripeWordlines;
    private final int emergencyWordlines;
    private long nextLeveling;
    private boolean outOfRoom;

    public GarbageCollector(
            DriveSpec spec,
            WordlineAllocator allocator,
            VictimSelector victims,
            Relocator relocator,
            WordlineAssembler assembler,
            Timeline timeline) {
        this.allocator = allocator;
        this.victims = victims;
        this.relocator = relocator;
        this.assembler = assembler;
        this.timeline = timeline;
        wordlinesPerBlock = spec.geometry().wordlinesPerBlock();
        int policyStreams = DeviceSettings.policyStreams(spec.settings());
        streams = DeviceSettings.streams(spec.settings()) + policyStreams;
        slackWordlines = 2 * streams - policyStreams;
        // One ordinary step must not be able to use up the room that emergency GC needs.
        stepPages = Math.min(
                spec.settings().whole(Setting.GC_STEP_PAGES),
                2 * spec.geometry().plainSlots() * wordlinesPerBlock);
        overheadWordlines = DeviceSettings.overheadBlocks(spec.settings()) * wordlinesPerBlock;
        fixedStreams = policyStreams == 0;
        reservedWordlines = spec.settings().whole(Setting.RESERVED_BLOCKS) * wordlinesPerBlock;
        stripeWordlines = (spec.geometry().channels() - 1) * wordlinesPerBlock;
        emergencyWordlines = 4 * wordlinesPerBlock + slackWordlines;
    }

    public boolean isWornOut() {
        return outOfRoom || !allocator.hasLifeLeft();
    }

    public void requireWritable() throws DriveException {
        if (isWornOut()) {
            throw new DriveException(
                    DriveException.Reason.READ_ONLY,
                    "the drive has worn out and is read-only; copy the data off, or set retire=off to run on");
        }
    }

    /** Makes room in NAND for one more page, or refuses it. */
    public void requireRoom() throws IOException {
        makeRoom();
        requireWritable();
    }

    /** Rewrites the pages of these wordlines, as far as there is room. */
    public void refresh(IntArrayList wordlines) throws IOException {
        for (int index = 0; index < wordlines.size() && makeRoom(); index++) {
            timeline.background(true);
            relocator.refresh(wordlines.get(index) / wordlinesPerBlock, wordlines.get(index));
            timeline.background(false);
        }
        programWaiting();
    }

    /** Programs the waiting wordlines, though they are not full. */
    public void programWaiting() throws IOException {
        if (makeRoom()) {
            assembler.programAll();
        }
    }

    /** Runs one bounded step if any is due, and more only if the next page would not be safe. False if the drive is worn out. */
    boolean makeRoom() throws IOException {
        if (isWornOut()) {
            return false;
        }
        if (!relocator.isBusy()) {
            plan();
        }
        if (relocator.isBusy() && allocator.erasedWordlines() >= emergencyWordlines) {
            timeline.background(true);
            relocator.step(stepPages);
            timeline.background(false);
        }
        while (allocator.erasedWordlines() < emergencyWordlines && !isWornOut()) {
            collectAtOnce();
        }
        return !isWornOut();
    }

    /**
     * GC runs while fewer wordlines than this are erased. Overhead that a policy's open blocks do not use counts as
     * spare room, except for one block a channel.
     */
    private int targetWordlines() {
        int least = reservedWordlines + allocator.erasedInOpenBlocks();
        return fixedStreams ? overheadWordlines : Math.max(least, Math.min(overheadWordlines, least + stripeWordlines));
    }

    private void plan() throws IOException {
        int targetWordlines = targetWordlines();
        int victim = -1;
        Counter reason = Counter.LEVELING_PAGES;
        if (allocator.blocksOpened() >= nextLeveling) {
            nextLeveling = allocator.blocksOpened() + OPENS_PER_LEVELING;
            victim = allocator.erasedWordlines() > (targetWordlines + emergencyWordlines) / 2 ? level() : -1;
        }
        if (victim < 0 && allocator.erasedWordlines() < targetWordlines) {
            victim = victims.byPolicy();
            reason = Counter.GC_PAGES;
        }
        if (victim >= 0) {
            relocator.planBlock(victim, reason);
        }
    }

    /** The block to empty for wear levelling, or -1. */
    private int level() throws IOException {
        // A policy may never use a stream again, and its waiting pages would keep their old block for ever.
        if (!fixedStreams && victims.isLaggardHeldBack()) {
            timeline.background(true);
            assembler.programAll();
            timeline.background(false);
        }
        return victims.forLeveling();
    }

    private void collectAtOnce() throws IOException {
        int victim = victims.withFewestPages();
        int erased = allocator.erasedWordlines();
        // A waiting page holds back the block that it leaves.
        if ((victim < 0 || erased < 2 * wordlinesPerBlock + slackWordlines)
                && erased >= streams
                && assembler.programAll()) {
            return;
        }
        if (victim < 0 || erased < wordlinesPerBlock + 2) {
            outOfRoom = true;
            return;
        }
        relocator.planBlock(victim, Counter.GC_PAGES);
        relocator.finishAtOnce();
    }
}
