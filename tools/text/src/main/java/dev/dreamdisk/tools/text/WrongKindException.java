package dev.dreamdisk.tools.text;

import java.io.IOException;

/** A file is of another kind than the one wanted, rather than a damaged one of that kind. */
public final class WrongKindException extends IOException {
    private static final long serialVersionUID = 1;

    public WrongKindException(String message) {
        super(message);
    }
}
