package dev.dreamdisk.hfsl.settings;

/** The values of {@code cell}. */
public enum Cell {
    SLC(1, "slc"),
    MLC(2, "mlc"),
    TLC(3, "tlc-ct"),
    QLC(4, "qlc");

    private final int planes;
    private final String usualChip;

    Cell(int planes, String usualChip) {
        this.planes = planes;
        this.usualChip = usualChip;
    }

    /** Pages in a wordline. */
    public int planes() {
        return planes;
    }

    /** Whether its chips are fitted to measurements, and not the papers' model. */
    public boolean isMeasured() {
        return planes > 2;
    }

    String usualChip() {
        return usualChip;
    }
}
