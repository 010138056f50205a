package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.BlockInfo.State;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.WearLedger;
import java.util.Arrays;

/**
 * Each block's state, live data and wear. None of it is stored: it all follows from the map and the wear ledger. A free
 * block keeps its old cells until it is opened again. Owned by the HFSL thread.
 */
final class Blocks {
    private static final int[] NO_PAGES = {};

    final State[] states;
    final int[] validPages;
    final int[] validBytes;
    final double[] wearCycles;

    /** The value of {@link #events} when the block was filled or freed. */
    final long[] changedAt;

    private final Config config;
    private final WearLedger ledger;
    private final Tally tally;
    private final FreeBlocks free;
    private final double retireCycles;

    /** The pages written to each block since it was opened, live or not. */
    private final int[][] written;

    private final int[] writtenCount;
    private long events;
    private int retired;
    private long mappedPages;
    private long storedBytes;
    private double wearCyclesSum;

    Blocks(Config config, WearLedger ledger, Tally tally, FreeBlocks free) {
        this.config = config;
        this.ledger = ledger;
        this.tally = tally;
        this.free = free;
        int count = config.geometry.blocks();
        states = new State[count];
        validPages = new int[count];
        validBytes = new int[count];
        wearCycles = new double[count];
        changedAt = new long[count];
        written = new int[count][];
        writtenCount = new int[count];
        Arrays.fill(written, NO_PAGES);
        retireCycles = config.settings.is(Setting.RETIRE, "on") ? config.model.limitCycles() : Double.POSITIVE_INFINITY;
    }

    /** Gives each block its state, once the map has added its pages. */
    void load() {
        for (int block = 0; block < states.length; block++) {
            if (ledger.isUnused(block) || ledger.programmed(block) == config.wordlinesPerBlock) {
                close(block);
            } else {
                states[block] = State.OPEN;
                measureWear(block);
            }
        }
        tally.add(Counter.RETIRED_BLOCKS, retired - tally.get(Counter.RETIRED_BLOCKS));
        free.trustAll();
    }

    int count() {
        return states.length;
    }

    long events() {
        return events;
    }

    int retired() {
        return retired;
    }

    long mappedPages() {
        return mappedPages;
    }

    long storedBytes() {
        return storedBytes;
    }

    double lifeUsed() {
        return wearCyclesSum / states.length / config.model.limitCycles();
    }

    int writtenCount(int block) {
        return writtenCount[block];
    }

    int writtenPage(int block, int index) {
        return written[block][index];
    }

    void open(int block) {
        states[block] = State.OPEN;
        writtenCount[block] = 0;
    }

    /** Takes a block whose last program has reached the device. One that is worn retires, and keeps its data until that is moved. */
    void close(int block) {
        measureWear(block);
        changedAt[block] = ++events;
        if (wearCycles[block] >= retireCycles) {
            states[block] = State.RETIRED;
            retired++;
            tally.add(Counter.RETIRED_BLOCKS, 1);
        } else {
            states[block] = State.FULL;
            freeIfEmpty(block);
        }
    }

    void addPage(int block, int page, int bytes) {
        if (writtenCount[block] == written[block].length) {
            written[block] = Arrays.copyOf(
                    written[block], writtenCount[block] + config.geometry.planes() * config.wordlinesPerBlock);
        }
        written[block][writtenCount[block]++] = page;
        validPages[block]++;
        validBytes[block] += bytes;
        mappedPages++;
        storedBytes += bytes;
    }

    void removePage(int block, int bytes) {
        validPages[block]--;
        validBytes[block] -= bytes;
        mappedPages--;
        storedBytes -= bytes;
        freeIfEmpty(block);
    }

    private void freeIfEmpty(int block) {
        if (validPages[block] == 0 && states[block] == State.FULL) {
            states[block] = State.FREE;
            changedAt[block] = ++events;
            free.add(block);
        }
    }

    private void measureWear(int block) {
        double cycles = ledger.unrestedCycles(ledger.mostWorn(block), config.model);
        wearCyclesSum += cycles - wearCycles[block];
        wearCycles[block] = cycles;
    }
}
