package dev.dreamdisk.tools.measure;

/** Where a page that one run wrote is written by the runs after it. */
enum RewritePattern {
    /** At the same address: metadata, deleted files, and the busy pages of a file that is rewritten. */
    IN_PLACE,

    /** Further round the filesystem's journal. */
    CIRCULAR,

    /** Elsewhere in its file: the run showed only a sample of the pages that get rewritten. */
    RANDOM,

    /** Further on through the free space, as a growing file's are when old data is deleted to make room. */
    APPEND
}
