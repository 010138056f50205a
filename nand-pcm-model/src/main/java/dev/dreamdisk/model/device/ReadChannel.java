package dev.dreamdisk.model.device;

import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.WearModel;

/** The errors that reading one wordline meets, and the search for a voltage at which the ECC copes. Owned by the HFSL thread. */
final class ReadChannel {
    private final Geometry geometry;
    private final WearLedger ledger;
    private final WearModel model;
    private final Chip chip;
    private final RawErrors errors;

    private double ageSeconds;
    private double wearRber;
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
    }

    void turnTo(int wordline, long key, double nowSeconds) {
        int block = geometry.blockOf(wordline);
        errors.start(key, ledger.erases(block));
        double unrested = ledger.unrestedCycles(wordline, chip);
        double factor = model.variation().factor(wordline);
        double usualWear = chip.wearRber(unrested);
        ageSeconds = nowSeconds - ledger.programmedAtSeconds(wordline);
        double usual = chip.rber(unrested, usualWear, ageSeconds, ledger.reads(block));
        wearRber = usualWear * factor;
        rber = usual * factor;
        // Rounding by the wordline's own luck keeps the mean of the steps.
        bestStep = (int) Math.min(WearLedger.MAX_VOLTAGE_STEP, chip.stepsToBestVoltage(usual) + errors.luck());
        step = model.ecc().retry() == Ecc.Retry.REMEMBER ? ledger.voltageStep(block) : 0;
    }

    /** The RBER that a fresh program of a page would have. */
    double wearRber(int page) {
        return Math.min(Chip.MAX_RBER, wearRber * chip.pageFactor(page));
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
