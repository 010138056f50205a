package dev.dreamdisk.hfsl.settings;

/** What a drive's error model rests on. */
public enum ChipBasis {
    PAPERS("the papers' model, not fitted to a measured chip"),
    MEASURED("fitted to a measured chip"),
    USER("with constants of your own");

    private final String label;

    ChipBasis(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
