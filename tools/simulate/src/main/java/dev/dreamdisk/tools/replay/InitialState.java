package dev.dreamdisk.tools.replay;

/** What a drive holds when a replay starts. Writing it is not counted. */
public enum InitialState {
    /** Nothing, as a new image does. */
    EMPTY,
    /** The pages that the trace reads before it writes them. The traced drive held data there, so reading them takes time. */
    READ_DATA,
    /** Data at every address, as on a drive in long use without TRIM. */
    FULL,
    /** Data at every address, overwritten at random until garbage collection is in its steady state. */
    PRECONDITIONED
}
