package dev.dreamdisk.hfsl.settings;

/** The chips that have a setting. */
enum Scope {
    ALL(""),
    PAPERS("MLC and SLC"),
    MEASURED("TLC and QLC"),
    FOUR_PAGES("QLC");

    private final String cells;

    Scope(String cells) {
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

    /** Empty for all. */
    String cells() {
        return cells;
    }
}
