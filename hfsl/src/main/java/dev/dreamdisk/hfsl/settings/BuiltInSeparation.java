package dev.dreamdisk.hfsl.settings;

/** The values of {@code separation}, other than a user's class. */
public enum BuiltInSeparation {
    /** Each class of data has a stream of its own. */
    ON(BuiltInGc.GREEDY),
    /** All pages count as hot, and share a stream. */
    OFF(BuiltInGc.GREEDY),
    DAC(BuiltInGc.SQRT_AGE),
    SEPBIT(BuiltInGc.SQRT_AGE),
    ADAPTIVE(BuiltInGc.MARGINAL);

    private final BuiltInGc usualGc;

    BuiltInSeparation(BuiltInGc usualGc) {
        this.usualGc = usualGc;
    }

    /** The GC policy that this scheme was designed for. */
    BuiltInGc usualGc() {
        return usualGc;
    }
}
