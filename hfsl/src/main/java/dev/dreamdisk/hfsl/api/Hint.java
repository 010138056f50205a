package dev.dreamdisk.hfsl.api;

/** What the writer knows about its data. */
public enum Hint {
    NONE,
    /** Goes to PCM whatever its size, unless {@code pcm_mode} is {@code off}. */
    METADATA,
    /** Is buffered in PCM, unless {@code pcm_mode} is {@code off}, and the drive is flushed before the write returns. */
    IMPORTANT,
    /** Goes straight to NAND, among the cold data. */
    COLD
}
