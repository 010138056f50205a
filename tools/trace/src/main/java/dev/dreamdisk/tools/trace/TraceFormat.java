package dev.dreamdisk.tools.trace;

import java.util.Locale;

/** The formats of block trace that can be read. */
public enum TraceFormat {
    SPC,
    MSR,
    DISKSIM,
    BLKPARSE,
    FIO,
    CSV,
    RECORD,
    BLKTRACE,
    FTRACE,
    PERF,
    BIOSNOOP,
    ALIBABA,
    TENCENT,
    SYSTOR,
    FIU,
    CLOUDPHYSICS,
    VSCSI,
    THESIOS,
    ETW,
    NEXUS5,
    WISCSIM,
    IOSNOOP,
    HFPLAYER,
    VALIDATE;

    /** The name that {@code --format} takes. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
