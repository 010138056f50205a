package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.api.RequestKind;

/** One thing that a request has the hardware do. It is reused unless it has to wait for a dispatch. */
final class TimedStep {
    enum Op {
        /** A page of NAND, and some of its bytes over the bus. */
        SENSE(true),
        /** Senses a page of the map, which the request's later commands wait for. */
        LOOK_UP(true),
        /** More bytes of the page just sensed. */
        SEND(false),
        PROGRAM(true),
        ERASE(true),
        PCM_READ(false),
        PCM_WRITE(false),
        /** Bytes into the write cache. */
        ADMIT(false),
        /** Waits for the write cache's programs. */
        DRAIN(false),
        /** The reply, with its bytes. */
        END(false);

        /** Whether it goes to the device in a dispatch. */
        final boolean isCommand;

        Op(boolean isCommand) {
            this.isCommand = isCommand;
        }
    }

    Op op = Op.END;
    TimedRequest job = new TimedRequest();

    /** A wordline, or a channel of PCM. */
    int target;

    int page;
    double seconds;
    long bytes;

    /** How many of a program's bytes leave the write cache. */
    int cachedBytes;

    RequestKind kind = RequestKind.READ;
    boolean background;

    /** Whether the request waits for it. */
    boolean awaited;
}
