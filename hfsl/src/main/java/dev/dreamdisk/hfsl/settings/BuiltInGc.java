package dev.dreamdisk.hfsl.settings;

/** The values of {@code gc}, other than a user's class. */
public enum BuiltInGc {
    GREEDY,
    COST_BENEFIT,
    SQRT_AGE,
    MARGINAL
}
