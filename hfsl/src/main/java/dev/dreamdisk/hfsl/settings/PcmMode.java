package dev.dreamdisk.hfsl.settings;

/** The values of {@code pcm_mode}: which writes go to PCM. */
public enum PcmMode {
    /** Requests smaller than {@code ssw}, and the small partial-page ends of larger ones. */
    TIER,
    /** Every write. */
    BUFFER,
    /** Small writes and those with FUA, except a whole page that is in NAND and has no recent write. */
    ADAPTIVE,
    /** Only the pages of a half-filled wordline, when a commit has to save them. */
    OFF
}
