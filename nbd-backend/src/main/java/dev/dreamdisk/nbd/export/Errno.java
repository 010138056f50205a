package dev.dreamdisk.nbd.export;

/** The errors that this server puts in replies. */
public enum Errno {
    EPERM(1),
    EIO(5),
    EINVAL(22),
    ENOSPC(28),
    EOVERFLOW(75);

    private final int code;

    Errno(int code) {
        this.code = code;
    }

    /** The number on the wire, which the specification fixes for every platform. */
    public int code() {
        return code;
    }
}
