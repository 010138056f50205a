package dev.dreamdisk.hfsl.layout;

/** The bytes are not what a reader took them for, or would take too long to read. It never leaves this package. */
final class NoLayoutException extends Exception {
    private static final long serialVersionUID = 1;

    private NoLayoutException() {
        super(null, null, false, false);
    }

    static void require(boolean plausible) throws NoLayoutException {
        if (!plausible) {
            throw new NoLayoutException();
        }
    }
}
