package dev.dreamdisk.model.image;

import java.io.IOException;

/** The disk that holds the image has no room for a write. */
public final class HostFullException extends IOException {
    private static final long serialVersionUID = 1;

    public HostFullException(String name) {
        super("the disk that holds " + name + " is full; free some space");
    }
}
