package dev.dreamdisk.nbd.protocol;

/** The request types, each with the flags that it may carry. */
public enum RequestType {
    READ(RequestHeader.FLAG_DF),
    WRITE(0),
    DISC(0),
    FLUSH(0),
    TRIM(0),
    CACHE(0),
    WRITE_ZEROES(RequestHeader.FLAG_NO_HOLE | RequestHeader.FLAG_FAST_ZERO),
    BLOCK_STATUS(RequestHeader.FLAG_REQ_ONE),
    UNKNOWN(0);

    private final int allowedFlags;

    RequestType(int ownFlags) {
        // The specification makes FUA valid on every command.
        this.allowedFlags = ownFlags | RequestHeader.FLAG_FUA;
    }

    static RequestType of(int type) {
        return switch (type) {
            case 0 -> READ;
            case 1 -> WRITE;
            case 2 -> DISC;
            case 3 -> FLUSH;
            case 4 -> TRIM;
            case 5 -> CACHE;
            case 6 -> WRITE_ZEROES;
            case 7 -> BLOCK_STATUS;
            default -> UNKNOWN;
        };
    }

    /** Whether it changes the export's contents. */
    public boolean changes() {
        return this == WRITE || this == TRIM || this == WRITE_ZEROES;
    }

    boolean allows(int flags) {
        return (flags & ~allowedFlags) == 0;
    }
}
