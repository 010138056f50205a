package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.LevelForecast;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The flash chips. They refuse what real ones would, and wear with each program. Owned by the HFSL thread. */
public final class Nand {
    /** Hears what each program did. */
    public interface ProgramListener {
        /** {@code gapSeconds} is negative for a wordline's first program. */
        void programmed(long[] levelCounts, double weight, double gapSeconds);
    }

    private final Geometry geometry;
    private final WearLedger ledger;
    private final @Nullable DataWriter image;
    private final @Nullable WordlineCells cells;
    private final LevelForecast forecast;
    private final ProgramListener listener;
    private final long seed;
    private final long[] levelCounts = new long[4];
    private final WearModel model;
    private final boolean realParity;

    /** Without an image it stores no data, and takes the levels that random bits would give on average. */
    public Nand(
            Geometry geometry,
            WearLedger ledger,
            @Nullable DataWriter image,
            WearModel model,
            long seed,
            boolean realParity,
            ProgramListener listener) {
        this.realParity = realParity;
        this.geometry = geometry;
        this.ledger = ledger;
        this.image = image;
        this.model = model;
        this.seed = RawErrors.mix(seed);
        this.listener = listener;
        cells = image == null ? null : new WordlineCells(geometry, image);
        forecast = new LevelForecast(geometry.shape());
    }

    public boolean hasData() {
        return image != null;
    }

    public Sensing newSensing() {
        return new Sensing(geometry, ledger, image);
    }

    public void erase(int block) {
        if (ledger.programmed(block) != geometry.wordlinesPerBlock()) {
            throw new IllegalStateException("block " + block + " is erased before it is filled");
        }
        ledger.recordErase(block);
    }

    public void program(int wordline, WordlineContent content, double nowSeconds) throws IOException {
        int block = wordline / geometry.wordlinesPerBlock();
        if (wordline % geometry.wordlinesPerBlock() != ledger.programmed(block)) {
            throw new IllegalStateException("wordline " + wordline + " is not the next erased one of its block");
        }
        Arrays.fill(levelCounts, 0);
        if (cells == null) {
            forecast.addExpectedLevels(
                    content.coding(),
                    content.payloadBytes(),
                    content.bytes(0),
                    geometry.metadataBytes(content.slots()),
                    levelCounts);
        } else {
            cells.store(wordline, content, realParity, key(wordline), ledger.erases(block));
            cells.cells().countLevels(levelCounts);
        }
        double weight = model.cycleWeight(model.meanDamage(levelCounts));
        listener.programmed(levelCounts, weight, ledger.recordProgram(wordline, weight, nowSeconds));
    }

    /** Reads a wordline, which disturbs its block. */
    public void read(int wordline, double nowSeconds, Sensing into) throws IOException {
        inspect(wordline, nowSeconds, into);
        ledger.recordRead(wordline / geometry.wordlinesPerBlock());
    }

    /** What {@link #read} would give, without any effect on the device. */
    public void inspect(int wordline, double nowSeconds, Sensing into) throws IOException {
        if (!ledger.isProgrammed(wordline)) {
            throw new IllegalStateException("wordline " + wordline + " is read while it is erased");
        }
        into.sense(wordline, key(wordline), model, realParity, nowSeconds);
    }

    private long key(int wordline) {
        return RawErrors.mix(seed + wordline);
    }
}
