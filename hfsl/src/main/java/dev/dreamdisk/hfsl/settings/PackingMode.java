package dev.dreamdisk.hfsl.settings;

/** The values of {@code packing}: how many pages share a wordline. */
public enum PackingMode {
    /** As many as fit uncompressed. */
    PAIR,
    /** As many as fit compressed. */
    DENSE
}
