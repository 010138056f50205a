package dev.dreamdisk.tools.measure;

/** Where a page that one run wrote is written by the runs after it. */
enum Habit {
    /** At the same address: metadata, deleted files, and the busy pages of a file that is rewritten. */
    STAYS,

    /** Further round the filesystem's journal. */
    CIRCLES,

    /** Elsewhere in its file: the run showed only a sample of the pages that get rewritten. */
    SCATTERS,

    /** Further on through the free space, as a growing file's are when old data is deleted to make room. */
    MOVES_ON
}
