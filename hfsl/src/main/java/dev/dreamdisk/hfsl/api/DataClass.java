package dev.dreamdisk.hfsl.api;

/** The kinds of data that are kept in separate blocks. */
public enum DataClass {
    /** Pages that the host rewrites often. */
    HOT,
    /** The host's other pages. */
    COLD,
    /** Pages that garbage collection moved, unless they are hot. */
    SURVIVOR,
    /** Pages that wear levelling moved. Under {@code code_pages=write-mostly} they count as survivors. */
    STATIC,
    /** Pages stored plain under {@code code_pages=write-mostly}. */
    READ_MOSTLY
}
