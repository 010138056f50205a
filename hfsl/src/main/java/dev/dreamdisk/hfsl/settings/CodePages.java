package dev.dreamdisk.hfsl.settings;

/** The values of {@code code_pages}: which pages are compressed and level-coded. */
public enum CodePages {
    ALL,
    /** Pages that are mostly read are stored plain. */
    WRITE_MOSTLY
}
