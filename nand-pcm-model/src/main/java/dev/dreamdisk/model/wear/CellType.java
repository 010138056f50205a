package dev.dreamdisk.model.wear;

import java.util.List;

/** The papers' cells, each with the column of Mohan et al.'s Table 1 that belongs to it. */
public enum CellType {
    MLC(2, 10_652, 13_749, 52_444, 99_913, 403_082, 780_723, 990_014, 1_129_379, 1_879_352, 2_247_910),
    SLC(
            1,
            107_535,
            153_186,
            1_028_724,
            1_837_530,
            6_214_983,
            11_093_823,
            13_753_999,
            15_497_892,
            24_274_492,
            28_487_539);

    /** The recovery gaps of the table's rows. The first row, "no recovery", is a gap of one second or less. */
    public static final List<Integer> TABLE_GAPS_SECONDS =
            List.of(1, 10, 50, 100, 1_000, 5_000, 10_000, 15_000, 86_400, 172_800);

    private final int planes;

    @SuppressWarnings("ImmutableEnumChecker") // Private, and never written.
    private final int[] tableCycles;

    CellType(int planes, int... tableCycles) {
        this.planes = planes;
        this.tableCycles = tableCycles;
    }

    /** Pages in a wordline. */
    public int planes() {
        return planes;
    }

    /** The published endurance limit, in P/E cycles, in a row of the table. */
    public int tableCycles(int row) {
        return tableCycles[row];
    }
}
