package dev.dreamdisk.tools.reproduce;

/** What became of a published result. */
enum Verdict {
    REPRODUCED("reproduced"),
    DIFFERENT("different"),
    NOT_RUNNABLE("not runnable");

    private final String words;

    Verdict(String words) {
        this.words = words;
    }

    String words() {
        return words;
    }
}
