package dev.dreamdisk.model.image;

import java.io.IOException;

/** An image that is refused, and left untouched. */
public final class ImageException extends IOException {
    private static final long serialVersionUID = 1;

    /** Why it is refused. */
    public enum Problem {
        NOT_AN_IMAGE,
        DAMAGED,
        TOO_NEW,
        IN_USE,
        TOO_LARGE
    }

    private final Problem kind;

    public ImageException(Problem kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static ImageException damaged(String name, String what) {
        return new ImageException(Problem.DAMAGED, name + " is damaged: " + what + "; restore it from a copy");
    }

    public Problem kind() {
        return kind;
    }
}
