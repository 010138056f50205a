package dev.dreamdisk.model.wear;

import java.util.Arrays;

/** The steps of docs/wear-model.md. Immutable, so any thread may use it. */
public final class WearModel {
    public static final double SECONDS_PER_YEAR = 365.25 * 86_400;
    private static final double BOLTZMANN_EV_PER_KELVIN = 8.617333e-5;
    private static final double ZERO_CELSIUS_KELVIN = 273.15;
    private static final double REFERENCE_CELSIUS = 30;
    private static final double MAX_RBER = 0.5;

    private final Physics physics;
    private final Physics.Stress stress;
    private final double[] levelDamage;
    private final double randomDamage;
    private final double[] tableLogGaps;
    private final double[] tableShares;
    private final double retentionYearsPerSecond;
    private final double rberLimit;
    private final double limitCycles;

    public WearModel(Physics physics) {
        this.physics = physics;
        stress = physics.stress();
        levelDamage = physics.levelDamage().stream().mapToDouble(d -> d).toArray();
        randomDamage = Arrays.stream(levelDamage, 0, 1 << physics.cell().planes())
                .average()
                .orElseThrow();
        tableLogGaps =
                CellType.TABLE_GAPS_SECONDS.stream().mapToDouble(Math::log).toArray();
        tableShares = new double[tableLogGaps.length];
        double unrestedMillivolts = stressMillivolts(physics.cell().tableCycles(0));
        Arrays.setAll(
                tableShares,
                row -> 1 - unrestedMillivolts / stressMillivolts(physics.cell().tableCycles(row)));
        Physics.Retention retention = physics.retention();
        double coldness =
                1 / (REFERENCE_CELSIUS + ZERO_CELSIUS_KELVIN) - 1 / (retention.celsius() + ZERO_CELSIUS_KELVIN);
        retentionYearsPerSecond =
                Math.exp(retention.activationElectronVolts() / BOLTZMANN_EV_PER_KELVIN * coldness) / SECONDS_PER_YEAR;
        rberLimit = EccLimit.rber(physics.eccBits(), physics.targetUber());
        double rberCycles = physics.cycleStretch()
                * physics.referenceCycles()
                * Math.pow(rberLimit / physics.referenceRber(), 1 / physics.beta());
        limitCycles = Math.min(rberCycles, cyclesAtStress(stress.limitMillivolts()));
    }

    public Physics physics() {
        return physics;
    }

    /** The mean damage per cell of these counts of cells by level; 0 for no cells. */
    public double meanDamage(long[] levelCounts) {
        double damage = 0;
        long cells = 0;
        for (int level = 0; level < levelDamage.length; level++) {
            damage += levelDamage[level] * levelCounts[level];
            cells += levelCounts[level];
        }
        return cells == 0 ? 0 : damage / cells;
    }

    /** The mean damage of random data, which is what a conventional drive programs. */
    public double randomDamage() {
        return randomDamage;
    }

    /** {@code w}: the effective cycles that one program at this mean damage adds. */
    public double cycleWeight(double meanDamage) {
        return Math.exp(Math.log(meanDamage / randomDamage) / physics.beta());
    }

    /** {@code Vs}: the threshold shift before any recovery (Mohan et al., equations 1 to 3). */
    public double stressMillivolts(double effectiveCycles) {
        if (effectiveCycles <= 0) {
            return 0;
        }
        double logCycles = Math.log(effectiveCycles);
        return interfaceMillivolts(logCycles) + bulkMillivolts(logCycles);
    }

    /** {@code V}: the threshold shift left after recovery, {@code gapSeconds} being the geometric mean gap. */
    public double shiftMillivolts(double effectiveCycles, double gapSeconds) {
        double stressed = stressMillivolts(effectiveCycles);
        return stressed - recoveredMillivolts(stressed, Math.log(Math.max(1, gapSeconds)));
    }

    /** {@code N'}: the cycles that would reach the same threshold shift without any rest. */
    public double unrestedCycles(double effectiveCycles, double gapSeconds) {
        if (gapSeconds <= 1 || physics.recovery() == RecoveryModel.NONE) {
            return effectiveCycles;
        }
        return cyclesAtStress(shiftMillivolts(effectiveCycles, gapSeconds), effectiveCycles);
    }

    /** The RBER from wear alone, as it is just after a program. */
    public double wearRber(double unrestedCycles) {
        double relative = unrestedCycles / (physics.cycleStretch() * physics.referenceCycles());
        return Math.min(MAX_RBER, physics.referenceRber() * Math.pow(relative, physics.beta()));
    }

    /** The RBER from wear, retention since the program, and reads of the block since its erase. */
    public double rber(double unrestedCycles, double ageSeconds, long blockReads) {
        return rber(unrestedCycles, wearRber(unrestedCycles), ageSeconds, blockReads);
    }

    /** The same, for a caller that has the {@link #wearRber} already. */
    public double rber(double unrestedCycles, double wearRber, double ageSeconds, long blockReads) {
        double retention = ageSeconds <= 0
                ? 0
                : Math.pow(
                        ageSeconds * retentionYearsPerSecond,
                        physics.retention().exponent());
        Physics.Disturb disturb = physics.disturb();
        double disturbed = blockReads == 0
                ? 0
                : disturb.scale()
                        * Math.pow(unrestedCycles / physics.cycleStretch(), disturb.cycleExponent())
                        * Math.pow((double) blockReads, disturb.readExponent());
        return Math.min(MAX_RBER, wearRber * (1 + retention) + disturbed);
    }

    /** The wear RBER at which a block retires. */
    public double rberLimit() {
        return rberLimit;
    }

    /** The unrested cycles at which a block retires, by RBER or by threshold shift, whichever comes first. */
    public double limitCycles() {
        return limitCycles;
    }

    /** The effective cycles at which a block that always rests this long retires. */
    public double limitCycles(double gapSeconds) {
        return cyclesAtShift(stressMillivolts(limitCycles), gapSeconds);
    }

    /** The effective cycles at which the threshold shift reaches {@code millivolts}, with this rest between them. */
    public double cyclesAtShift(double millivolts, double gapSeconds) {
        double logGap = Math.log(Math.max(1, gapSeconds));
        // Recovery grows more slowly than stress, so this iteration rises to the one fixed point.
        double stressed = millivolts;
        double previous;
        do {
            previous = stressed;
            stressed = millivolts + recoveredMillivolts(stressed, logGap);
        } while (stressed - previous > 1e-10 * stressed);
        return cyclesAtStress(stressed);
    }

    private double recoveredMillivolts(double stressed, double logGap) {
        return switch (physics.recovery()) {
            case NONE -> 0;
            case EQUATIONS -> Math.min(Math.log(Math.max(1, stressed)) * logGap, stress.recoveryCap() * stressed);
            case TABLE -> stressed * tableShare(logGap);
        };
    }

    private double tableShare(double logGap) {
        for (int row = 1; row < tableLogGaps.length; row++) {
            if (logGap <= tableLogGaps[row]) {
                double along = (logGap - tableLogGaps[row - 1]) / (tableLogGaps[row] - tableLogGaps[row - 1]);
                return tableShares[row - 1] + along * (tableShares[row] - tableShares[row - 1]);
            }
        }
        return tableShares[tableShares.length - 1];
    }

    private double cyclesAtStress(double millivolts) {
        return cyclesAtStress(millivolts, physics.referenceCycles());
    }

    /** Newton's method on ln Vs over ln N, which is convex and nearly straight. It runs on reads, so it allocates nothing. */
    private double cyclesAtStress(double millivolts, double guess) {
        if (millivolts <= 0) {
            return 0;
        }
        double logCycles = Math.log(guess);
        double step;
        do {
            double interfacePart = interfaceMillivolts(logCycles);
            double bulkPart = bulkMillivolts(logCycles);
            double total = interfacePart + bulkPart;
            double slope = (stress.interfaceExponent() * interfacePart + stress.bulkExponent() * bulkPart) / total;
            step = Math.log(total / millivolts) / slope;
            logCycles -= step;
        } while (Math.abs(step) > 1e-4);
        return Math.exp(logCycles);
    }

    private double interfaceMillivolts(double logCycles) {
        return stress.scale() * stress.interfaceTraps() * Math.exp(stress.interfaceExponent() * logCycles);
    }

    private double bulkMillivolts(double logCycles) {
        return stress.scale() * stress.bulkTraps() * Math.exp(stress.bulkExponent() * logCycles);
    }
}
