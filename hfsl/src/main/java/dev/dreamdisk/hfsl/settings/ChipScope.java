package dev.dreamdisk.hfsl.settings;

/** The chips that have a setting. */
enum ChipScope {
    ALL(""),
    PAPERS("MLC and SLC"),
    MEASURED("TLC and QLC"),
    FOUR_PAGES("QLC");

    private final String cells;

    ChipScope(String cells) {
        this.cells = cells;
    }

    boolean covers(Cell cell) {
        return switch (this) {
            case ALL -> true;
            case PAPERS -> !cell.isMeasured();
            case MEASURED -> cell.isMeasured();
            case FOUR_PAGES -> cell == Cell.QLC;
        };
    }

    /** The cell types in words, or empty for {@link #ALL}. */
    String cells() {
        return cells;
    }
}
