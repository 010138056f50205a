package dev.dreamdisk.hfsl.settings;

/** The values of {@code ecc}: how errors are corrected. */
public enum EccMode {
    /** Errors are counted against {@code ecc_bits}. */
    THRESHOLD,
    /** Real parity is stored and decoded. */
    BCH,
    /** Errors are counted against {@code ecc_bits}, and then against {@code soft_ecc_bits}. */
    LDPC
}
