package dev.dreamdisk.dream.wordline;

import java.math.BigInteger;

/**
 * An area of a wordline, whose start address moves on with each P/E cycle (DREAM, section 3.2). The stride has no
 * factor in common with the length, so every word takes every place in turn; it is near the golden section, so a few
 * cycles already spread evenly. Immutable.
 */
final class RotatingArea {
    private final int firstWord;
    private final int words;
    private final int strideWords;

    RotatingArea(int firstWord, int words) {
        this.firstWord = firstWord;
        this.words = words;
        int stride = words * 618 / 1000;
        while (BigInteger.valueOf(stride).gcd(BigInteger.valueOf(words)).intValue() != 1) {
            stride++;
        }
        this.strideWords = stride;
    }

    /** Where word {@code index} of the unrotated area lies in its plane. */
    int planeWord(long cycle, int index) {
        return firstWord + (Math.floorMod(cycle, words) * strideWords + index) % words;
    }

    /** A step for each cycle of a lap and one for each lap, so that every place is met with every turn. */
    int turnBits(long cycle) {
        return (int) (Math.floorMod(cycle, words) + Math.floorDiv(cycle, words)) & 7;
    }

    void store(Workspace work, long cycle, Cells cells) {
        int start = planeWord(cycle, 0);
        int beforeWrap = firstWord + words - start;
        for (int page = 0; page < cells.planes(); page++) {
            System.arraycopy(work.planes[page], 0, cells.plane(page), start, beforeWrap);
            System.arraycopy(work.planes[page], beforeWrap, cells.plane(page), firstWord, words - beforeWrap);
        }
    }

    /** Fetches the words that the workspace {@linkplain Workspace#need needs}. */
    <E extends Exception> void load(CellSource<E> cells, long cycle, Workspace work) throws E {
        int start = planeWord(cycle, 0);
        int beforeWrap = firstWord + words - start;
        for (int page = 0; page < work.planes.length; page++) {
            int from = work.neededFrom[page];
            int to = work.neededTo[page];
            int wrap = Math.max(from, Math.min(to, beforeWrap));
            if (from < wrap) {
                cells.read(page, start + from, work.planes[page], from, wrap - from);
            }
            if (wrap < to) {
                cells.read(page, firstWord + wrap - beforeWrap, work.planes[page], wrap, to - wrap);
            }
        }
    }
}
