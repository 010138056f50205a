package dev.dreamdisk.model.wear;

/** What ends a drive's life. */
public enum Limit {
    /** Data has too many errors for the ECC as soon as it is programmed. */
    ERRORS,
    /** Data would have too many before the retention goal is reached. */
    RETENTION_GOAL,
    THRESHOLD_SHIFT,
    RATED_CYCLES,
    /** The blocks of the SLC cache have had all their cycles. */
    SLC_CACHE,
    /** A sector of PCM has taken all the writes that it can. */
    PCM
}
