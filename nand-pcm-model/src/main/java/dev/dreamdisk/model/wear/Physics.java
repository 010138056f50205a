package dev.dreamdisk.model.wear;

import java.util.List;

/**
 * The constants of the papers' model; docs/how-it-works/wear-model.md gives the source of each.
 *
 * @param levelDamage damage of the four voltage levels, lowest first
 * @param beta RBER grows as cycles to this power
 * @param referenceRber the RBER after {@code referenceCycles} unrested cycles of random data
 * @param cycleStretch how many of this cell's cycles do the harm of one on the RBER curve
 */
public record Physics(
        CellType cell,
        RecoveryModel recovery,
        List<Double> levelDamage,
        Stress stress,
        double beta,
        double referenceRber,
        double referenceCycles,
        double cycleStretch,
        Retention retention,
        Disturb disturb) {

    /** Threshold shift in mV is {@code scale * (interfaceTraps * N^interfaceExponent + bulkTraps * N^bulkExponent)}. */
    public record Stress(
            double scale,
            double interfaceTraps,
            double interfaceExponent,
            double bulkTraps,
            double bulkExponent,
            double recoveryCap,
            double limitMillivolts) {}

    /** Retention multiplies the wear RBER by {@code 1 + years^exponent}, the years scaled by Arrhenius' law. */
    public record Retention(double exponent, double activationElectronVolts, double celsius) {}

    /** Read disturb adds {@code scale * cycles^cycleExponent * reads^readExponent}. */
    public record Disturb(double scale, double cycleExponent, double readExponent) {}
}
