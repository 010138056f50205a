package dev.dreamdisk.hfsl.settings;

/** The values of {@code wear_leveling}, other than a user's class. */
public enum BuiltInLeveling {
    STRESS,
    ERASE_COUNT,
    NONE
}
