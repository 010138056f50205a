package dev.dreamdisk.hfsl.stats;

/** The requests whose modelled latency is counted. */
public enum RequestKind {
    READ,
    WRITE,
    FLUSH
}
