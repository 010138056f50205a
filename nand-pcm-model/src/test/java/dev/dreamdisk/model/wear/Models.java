package dev.dreamdisk.model.wear;

import dev.dreamdisk.dream.wordline.GrayMap;
import java.util.List;

/** Chips and controllers for tests. */
public final class Models {
    public static final GrayMap TLC = GrayMap.parse("111 011 001 000 010 110 100 101");
    public static final GrayMap QLC =
            GrayMap.parse("1111 1110 1100 1101 1001 1000 1010 1011 0011 0010 0000 0001 0101 0100 0110 0111");

    /** It never leaves the default voltage. */
    public static final MeasuredChip.Voltage STEADY = new MeasuredChip.Voltage(0, 1e-4, 1, 0);

    private Models() {}

    public static PapersChip papers(CellType cell, RecoveryModel recovery, double celsius) {
        boolean mlc = cell == CellType.MLC;
        return new PapersChip(new Physics(
                cell,
                recovery,
                List.of(1.0, 2.68, 7.34, 18.2),
                new Physics.Stress(mlc ? 6.1387 : 6.3682, 0.08, 0.62, 5, 0.3, 0.6, mlc ? 650 : 1700),
                1.71,
                6.6e-3,
                8000,
                mlc ? 1 : 32.374,
                new Physics.Retention(0.54, 1.1, celsius),
                new Physics.Disturb(6.26e-13, 1.76, 0.47)));
    }

    /**
     * A TLC chip of round numbers: RBER is 1e-4 (1 + 2 sqrt(cycles / 1000)) (1 + sqrt(days)) at 25 degrees. Its LSB, CSB and
     * MSB pages have 2, 6 and 4 twelfths of the errors, so 0.5, 1.5 and 1 times the mean rate.
     */
    public static MeasuredChip round(MeasuredChip.Voltage voltage, double celsius) {
        return new MeasuredChip(
                new MeasuredChip.Curve(1e-4, 2, 0.5, 1, 0.5, 1.1, 1e6, 3000),
                voltage,
                TLC,
                List.of(1.0, 2.0, 2.0, 2.0, 1.0, 2.0, 2.0),
                celsius);
    }

    /** With the default controller of the papers' chips. */
    public static WearModel of(Chip chip) {
        return of(chip, new Ecc(40, 40, Ecc.Retry.OFF));
    }

    public static WearModel of(Chip chip, Ecc ecc) {
        return new WearModel(chip, ecc, Variation.NONE, new WearModel.Goals(1e-15, 0, Double.POSITIVE_INFINITY, 0.2));
    }
}
