package dev.dreamdisk.tools.reproduce;

/** What became of a published result. */
enum ClaimStatus {
    REPRODUCED("reproduced"),
    DIFFERENT("different"),
    NOT_RUNNABLE("not runnable");

    private final String words;

    ClaimStatus(String words) {
        this.words = words;
    }

    String words() {
        return words;
    }
}
