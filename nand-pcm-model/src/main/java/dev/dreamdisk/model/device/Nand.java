package dev.dreamdisk.model.device;

import dev.dreamdisk.model.wear.KeyedRandom;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The flash chips. They refuse what real ones would, and wear with each program. */
public final class Nand {
    /** Is told the levels, wear and recovery gap of each program. */
    public interface ProgramListener {
        /** {@code gapSeconds} is negative for a wordline's first program. */
        void programmed(long[] levelCounts, double weight, double gapSeconds);
    }

    private final Geometry geometry;
    private final WearLedger ledger;
    private final @Nullable BlockExtents image;
    private final @Nullable WordlineCells cells;
    private final ExpectedLevels expected;
    private final ProgramListener listener;
    private final long seed;
    private final long mixedSeed;
    private final long[] levelCounts;
    private final WearModel model;
    private final boolean realParity;

    /** Without an image it stores no data, and takes the levels that random bits would give on average. */
    public Nand(
            Geometry geometry,
            WearLedger ledger,
            @Nullable BlockExtents image,
            WearModel model,
            long seed,
            boolean realParity,
            ProgramListener listener) {
        this.realParity = realParity;
        this.geometry = geometry;
        this.ledger = ledger;
        this.image = image;
        this.model = model;
        this.seed = seed;
        mixedSeed = KeyedRandom.mix(seed);
        this.listener = listener;
        cells = newCells();
        levelCounts = new long[geometry.countedLevels()];
        expected = new ExpectedLevels(geometry, model.chip());
    }

    /**
     * These chips in SLC mode, for the cache's blocks, with the errors of {@code slc}. The listener is not told of
     * their programs.
     */
    public Nand atOneBit(WearModel slc) {
        return new Nand(geometry.atOneBit(), ledger, image, slc, seed, realParity, (levels, weight, gap) -> {});
    }

    public Geometry geometry() {
        return geometry;
    }

    public boolean hasData() {
        return image != null;
    }

    public Sensing newSensing() {
        return new Sensing(geometry, ledger, newCells(), model, realParity);
    }

    /** Lets go of a block's cells, ahead of its {@link #erase}. None of its commands may be left to do. */
    public void discard(int block) throws IOException {
        if (image != null) {
            image.renew(block);
        }
    }

    public void erase(int block) {
        if (ledger.programmed(block) != geometry.wordlinesPerBlock()) {
            throw new IllegalStateException("block " + block + " is erased before it is filled");
        }
        ledger.recordErase(block, model.chip());
    }

    public void program(int wordline, WordlineContent content, double nowSeconds) throws IOException {
        int block = wordline / geometry.wordlinesPerBlock();
        if (wordline % geometry.wordlinesPerBlock() != ledger.programmed(block)) {
            throw new IllegalStateException("wordline " + wordline + " is not the next erased one of its block");
        }
        long[] counts = levelCounts;
        double weight;
        if (cells == null) {
            counts = expected.countsOf(content);
            weight = expected.weight();
        } else {
            cells.store(wordline, content, realParity, key(wordline), ledger.erases(block));
            Arrays.fill(counts, 0);
            cells.cells().countLevels(counts);
            weight = model.chip().cycleWeight(model.chip().meanDamage(counts));
        }
        listener.programmed(counts, weight, ledger.recordProgram(wordline, weight, nowSeconds));
    }

    /** Reads the masked pages of a wordline, which disturbs its block. */
    public void read(int wordline, int pages, double nowSeconds, Sensing into) throws IOException {
        moveTo(wordline, nowSeconds, into);
        ledger.recordRead(geometry.blockOf(wordline));
        readMore(wordline, pages, into);
    }

    /** Goes on to other pages of the wordline that {@code into} last read. */
    public void readMore(int wordline, int pages, Sensing into) throws IOException {
        ledger.recordVoltageStep(geometry.blockOf(wordline), into.select(pages).voltageStep());
    }

    /** What {@link #read} would give, without any effect on the device. */
    public void inspect(int wordline, int pages, double nowSeconds, Sensing into) throws IOException {
        moveTo(wordline, nowSeconds, into);
        into.select(pages);
    }

    /** What was programmed, however worn the cells are, without any effect on the device. */
    public void recall(int wordline, Sensing into) throws IOException {
        requireProgrammed(wordline);
        into.recall(wordline, key(wordline));
    }

    private void moveTo(int wordline, double nowSeconds, Sensing into) throws IOException {
        requireProgrammed(wordline);
        into.moveTo(wordline, key(wordline), nowSeconds);
    }

    private void requireProgrammed(int wordline) {
        if (!ledger.isProgrammed(wordline)) {
            throw new IllegalStateException("wordline " + wordline + " is read while it is erased");
        }
    }

    private @Nullable WordlineCells newCells() {
        return image == null ? null : new WordlineCells(geometry, image);
    }

    private long key(int wordline) {
        return KeyedRandom.mix(mixedSeed + wordline);
    }
}
