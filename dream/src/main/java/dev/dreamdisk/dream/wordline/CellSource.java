package dev.dreamdisk.dream.wordline;

/**
 * Where the cells of a wordline are, so that decoding can fetch only those that it needs.
 *
 * @param <E> how fetching may fail
 */
public interface CellSource<E extends Exception> {
    /** Copies one or more words of a page's plane, numbered as in {@link Cells}. */
    void read(int page, int fromWord, long[] target, int targetWord, int words) throws E;
}
