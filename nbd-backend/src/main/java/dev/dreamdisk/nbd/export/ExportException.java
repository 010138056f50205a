package dev.dreamdisk.nbd.export;

/** A request failed, and the export can go on. It has no stack trace, since a worn drive may throw many. */
public final class ExportException extends Exception {
    private static final long serialVersionUID = 1;

    private final Errno errno;

    public ExportException(Errno errno, String message) {
        super(message, null, false, false);
        this.errno = errno;
    }

    public Errno errno() {
        return errno;
    }
}
