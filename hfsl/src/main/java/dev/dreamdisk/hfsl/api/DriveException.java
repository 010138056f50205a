package dev.dreamdisk.hfsl.api;

import java.io.IOException;

/** A request that the drive could not carry out. */
public final class DriveException extends IOException {
    private static final long serialVersionUID = 1;

    /** Why it failed. */
    public enum Reason {
        /** The modelled cells had more errors than the ECC corrects. */
        UNCORRECTABLE,
        /** The image file does not hold what was written to it. */
        DAMAGED,
        /** The drive was opened read-only, or has worn out. */
        READ_ONLY,
        /** The disk that holds the image is full. Writes work again once it has room. */
        HOST_FULL,
        /** The host could not read, write or sync the image. */
        HOST_IO
    }

    private final Reason reason;

    public DriveException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
