package dev.dreamdisk.tools.trace;

/** What a request does. */
public enum Operation {
    READ,
    WRITE,
    TRIM,
    FLUSH
}
