package dev.dreamdisk.hfsl.api;

/** The requests whose modelled latency is counted. A trim takes no modelled time. */
public enum RequestKind {
    READ,
    WRITE,
    FLUSH
}
