package dev.dreamdisk.model.device;

import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.WearModel;

/** The errors that reading one wordline meets, and the search for a voltage at which the ECC copes. */
final class ReadChannel {
    private final Geometry geometry;
    private final WearLedger ledger;
    private final WearModel model;
    private final Chip chip;
    private final RawErrors errors;

    private final RberCeiling ceiling;
    private int wordline;
    private double factor;
    private double ageSeconds;

    /** No codeword has an error, so the RBER and the best voltage were not worked out. */
    private boolean errorFree;

    private double rber;

    /** Voltages are counted in steps from the default one. */
    private int bestStep;

    private int step;

    ReadChannel(Geometry geometry, WearLedger ledger, WearModel model, RawErrors errors) {
        this.geometry = geometry;
        this.ledger = ledger;
        this.model = model;
        this.errors = errors;
        chip = model.chip();
        ceiling = new RberCeiling(chip);
    }

    void moveTo(int sensed, long key, double nowSeconds) {
        wordline = sensed;
        int block = geometry.blockOf(wordline);
        errors.start(key, ledger.erases(block));
        factor = model.variation().factor(wordline);
        ageSeconds = nowSeconds - ledger.programmedAtSeconds(wordline);
        step = model.ecc().retry() == Ecc.Retry.REMEMBER ? ledger.voltageStep(block) : 0;
        long reads = ledger.reads(block);
        double most = ceiling.above(ledger.effectiveCycles(wordline), ageSeconds, reads);
        errorFree = step == 0 && errors.hasNoneUpTo(most * factor) && chip.stepsToBestVoltage(most) == 0;
        if (errorFree) {
            return;
        }
        double unrested = ledger.unrestedCycles(wordline, chip);
        double usual = chip.rber(unrested, ageSeconds, reads);
        rber = usual * factor;
        // Rounding by the wordline's own random number keeps the mean of the steps.
        bestStep = (int) Math.min(WearLedger.MAX_VOLTAGE_STEP, chip.stepsToBestVoltage(usual) + errors.roundingDraw());
    }

    /** The RBER that a fresh program of a page would have. */
    double wearRber(int page) {
        double usual = chip.wearRber(ledger.unrestedCycles(wordline, chip));
        return Math.min(Chip.MAX_RBER, usual * factor * chip.pageFactor(page));
    }

    /** Where the next search would begin. */
    int voltageStep() {
        return step;
    }

    /**
     * Draws the errors of a page's codewords, those in {@code [from, to)}, and returns the steps of retry that it took.
     * With retry, the errors are those of the best voltage even if an earlier one did.
     */
    int read(int page, int from, int to) {
        if (errorFree) {
            errors.drawNone(from, to);
            return 0;
        }
        double atBest = Math.min(Chip.MAX_RBER, rber * chip.pageFactor(page));
        Ecc ecc = model.ecc();
        if (ecc.retry() == Ecc.Retry.OFF) {
            errors.draw(from, to, bestStep == 0 ? atBest : detuned(atBest, 0));
            return 0;
        }
        int at = step;
        while (at != bestStep && errors.worstAt(from, to, detuned(atBest, at)) > ecc.hardBits()) {
            at += Integer.signum(bestStep - at);
        }
        int steps = Math.abs(at - step);
        step = ecc.retry() == Ecc.Retry.REMEMBER ? at : 0;
        errors.draw(from, to, atBest);
        return steps;
    }

    private double detuned(double atBest, int at) {
        return chip.detunedRber(atBest, ageSeconds, (double) Math.abs(bestStep - at) / Math.max(1, bestStep));
    }
}
