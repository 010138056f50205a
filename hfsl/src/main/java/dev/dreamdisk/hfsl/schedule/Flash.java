package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PcmMode;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.ReadEffort;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import java.util.List;

/** NAND as the rest of the HFSL sees it: each command is queued, timed and counted. */
public final class Flash {
    private static final int NOTHING = -1;

    private final Geometry geometry;
    private final Timings timings;
    private final NandArea main;
    private final Scheduler scheduler;
    private final Timeline timeline;
    private final Counters counters;
    private final boolean answersAfterProgram;

    private int peekedWordline = NOTHING;
    private int sensedWordline = NOTHING;
    private int sensedPages;

    public Flash(DriveSpec spec, Nand nand, Timeline timeline, Counters counters) {
        geometry = spec.geometry();
        timings = spec.timings();
        this.timeline = timeline;
        this.counters = counters;
        main = new NandArea(nand, timings.read(), timings.program());
        NandArea cache = geometry.cacheBlocks() == 0
                ? main
                : new NandArea(
                        nand.atOneBit(spec.cacheModel()), List.of(timings.slcRead()), List.of(timings.slcProgram()));
        Settings settings = spec.settings();
        scheduler = new Scheduler(
                geometry,
                main,
                cache,
                settings.whole(Setting.QUEUE_BATCH),
                settings.number(Setting.QUEUE_TIMER_US) * 1e-6);
        answersAfterProgram = settings.pcmMode() == PcmMode.OFF && settings.bytes(Setting.WRITE_CACHE) == 0;
    }

    /** The device clock. */
    public double nowSeconds() {
        return scheduler.nowSeconds();
    }

    /**
     * Moves the device clock to the next request. Pages of one wordline share a sensing only within one request, so no
     * cache hides a read from the cells.
     */
    public void begin(double nowSeconds) throws IOException {
        scheduler.advanceTo(nowSeconds);
        sensedWordline = NOTHING;
        peekedWordline = NOTHING;
    }

    /** Senses the pages of NAND that hold a slot, unless this request has just done so. */
    public Sensing sense(int wordline, int slot, boolean plain) throws IOException {
        NandArea area = scheduler.areaOf(wordline);
        int pages = area.pagesOf(slot, plain);
        if (wordline == sensedWordline) {
            area.nand.readMore(wordline, pages, area.sensed);
        } else {
            scheduler.read(wordline, pages);
            sensedWordline = wordline;
            sensedPages = 0;
        }
        counters.add(Counter.PAGES_READ, 1);
        int fresh = pages & ~sensedPages;
        if (fresh != 0) {
            int bytes = plain ? geometry.unitBytes() : area.payloadBytes;
            timeline.sense(wordline, Integer.numberOfTrailingZeros(fresh), account(area, fresh), bytes);
            sensedPages |= pages;
        } else if (plain) {
            timeline.send(wordline, geometry.unitBytes());
        }
        return area.sensed;
    }

    /** Takes the time of reading so many pages of the modelled map from one NAND page. Nobody needs their bytes. */
    public void lookUp(int wordline, int slot, int pages, boolean awaited) {
        int page = geometry.pageOf(slot);
        counters.add(Counter.MAP_READS, 1);
        counters.add(Counter.PAGE_SENSES, 1);
        timeline.lookUp(wordline, page, scheduler.areaOf(wordline).read[page], pages * geometry.unitBytes(), awaited);
    }

    /** What {@link #sense} would give, at no cost in time or wear. No command may be queued. */
    public Sensing peek(int wordline, int slot, boolean plain) throws IOException {
        NandArea area = scheduler.areaOf(wordline);
        if (wordline == peekedWordline) {
            return area.peeked.select(area.pagesOf(slot, plain));
        }
        area.nand.inspect(wordline, area.pagesOf(slot, plain), nowSeconds(), area.peeked);
        peekedWordline = wordline;
        return area.peeked;
    }

    /** Peeks at all of a wordline, at no cost in time or wear. */
    public Sensing peek(int wordline) throws IOException {
        return peek(wordline, 0, false);
    }

    /** What was programmed to a wordline, without its errors, and at no cost in time or wear. */
    public Sensing recall(int wordline) throws IOException {
        complete(geometry.blockOf(wordline));
        NandArea area = scheduler.areaOf(wordline);
        area.nand.recall(wordline, area.recalled);
        return area.recalled;
    }

    /** An empty buffer, which {@link #program} takes back. */
    public WordlineContent takeBuffer() {
        return scheduler.takeBuffer();
    }

    /** Whether a write has neither PCM nor a cache to be answered from. */
    public boolean answersAfterProgram() {
        return answersAfterProgram;
    }

    /**
     * Takes the time of programming a wordline as far as its slots reach so far, ahead of its {@link #program}. A page that
     * they do not fill will be timed again.
     */
    public void programAhead(int wordline, int slots, PendingProgram pending) {
        NandArea area = scheduler.areaOf(wordline);
        int last = area.geometry.pageOf(slots - 1);
        time(wordline, Math.min(pending.timedPages, last), last + 1, 0);
        pending.timedPages = area.geometry.pageOf(slots);
    }

    public void program(int wordline, WordlineContent content, PendingProgram pending) throws IOException {
        NandArea area = scheduler.areaOf(wordline);
        long each = ((long) area.payloadBytes - paddingOf(area, content)) / content.slots();
        counters.add(Counter.GC_BYTES, each * pending.pages(PendingProgram.PageSource.MOVE));
        counters.add(Counter.FOLDED_BYTES, each * pending.pages(PendingProgram.PageSource.FOLD));
        counters.add(Counter.MERGE_BYTES, each * pending.pages(PendingProgram.PageSource.MERGE));
        counters.add(Counter.MAP_BYTES, each * pending.pages(PendingProgram.PageSource.MAP));
        time(
                wordline,
                pending.timedPages,
                area.planes,
                pending.pages(PendingProgram.PageSource.WRITE) * geometry.unitBytes());
        programUntimed(wordline, content);
    }

    /** Programs a wordline, and counts all but why its pages came. */
    public void programUntimed(int wordline, WordlineContent content) throws IOException {
        if (wordline == sensedWordline) {
            sensedWordline = NOTHING;
        }
        NandArea area = scheduler.areaOf(wordline);
        int bytes = area.payloadBytes;
        counters.add(Counter.PAGES_WRITTEN, content.slots());
        counters.add(Counter.BYTES_STORED, content.payloadBytes());
        counters.add(Counter.BYTES_PROGRAMMED, bytes);
        counters.add(Counter.SLC_BYTES, geometry.isInCache(wordline) ? bytes : 0);
        counters.add(Counter.PADDING_BYTES, paddingOf(area, content));
        scheduler.program(wordline, content);
    }

    public void erase(int block) throws IOException {
        timeErase(block);
        eraseUntimed(block);
    }

    /** Takes the time of an erase, ahead of {@link #eraseUntimed}. */
    public void timeErase(int block) {
        timeline.erase(block * geometry.wordlinesPerBlock(), timings.erase());
    }

    public void eraseUntimed(int block) throws IOException {
        counters.add(block < geometry.blocks() ? Counter.ERASES : Counter.SLC_ERASES, 1);
        main.nand.discard(block);
        scheduler.erase(block);
    }

    /** The commands that have not reached the device. */
    public int queued() {
        return scheduler.queued();
    }

    /** Has the block's queued commands reach the device. */
    public void complete(int block) throws IOException {
        scheduler.dispatch(block % geometry.channels());
    }

    public void completeAll() throws IOException {
        scheduler.dispatchAll();
    }

    private int paddingOf(NandArea area, WordlineContent content) {
        return Math.max(0, area.payloadBytes - content.slots() * geometry.unitBytes());
    }

    private void time(int wordline, int fromPage, int toPage, int writtenBytes) {
        double micros = scheduler.areaOf(wordline).programMicros(fromPage, toPage);
        timeline.program(wordline, micros, (toPage - fromPage) * main.pageBytes, writtenBytes);
    }

    /** Counts the pages just sensed, and returns the time that they took. */
    private double account(NandArea area, int pages) {
        ReadEffort effort = area.sensed.effort();
        double micros = effort.softReads() * timings.softRead();
        for (int left = pages; left != 0; left &= left - 1) {
            int page = Integer.numberOfTrailingZeros(left);
            micros += area.read[page] + effort.retrySteps(page) * (area.read[page] + timings.retryExtra());
            counters.add(Counter.RETRY_STEPS, effort.retrySteps(page));
        }
        counters.add(Counter.PAGE_SENSES, Integer.bitCount(pages));
        counters.add(Counter.SOFT_READS, effort.softReads());
        counters.add(Counter.BITS_READ, effort.bits());
        counters.add(Counter.RAW_BITS, effort.rawErrors());
        counters.add(Counter.CORRECTED_BITS, effort.correctedErrors());
        return micros;
    }
}
