package dev.dreamdisk.tools.trace;

/** What a request does. */
public enum TraceOperation {
    READ,
    WRITE,
    TRIM,
    FLUSH
}
