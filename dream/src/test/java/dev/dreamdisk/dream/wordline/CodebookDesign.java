package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * Where codebooks.txt comes from. For a price of a bit in damage, the best book is the complete prefix code that
 * minimises mean damage less price times mean bits: a knapsack over the code space, solved exactly in whole numbers.
 */
final class CodebookDesign {
    private static final int SPACE = 1 << Codebook.MAX_PREFIX_BITS;
    private static final int WIDEST_RANK_BITS = Codebook.rankBits(Codebook.BUCKETS - 1);
    private static final long UNREACHABLE = Long.MAX_VALUE / 2;

    private CodebookDesign() {}

    /** Prices, in hundredths of damage, grow by an eighth from book to book. */
    static String allBooks() {
        StringBuilder text = new StringBuilder();
        String previous = "";
        for (int price = 56; price < 6000; price += price / 8) {
            String book = book(price);
            if (!book.equals(previous)) {
                text.append(book).append('\n');
            }
            previous = book;
        }
        return text.toString();
    }

    private static String book(int price) {
        long[] best = new long[SPACE + 1];
        Arrays.fill(best, 1, SPACE + 1, UNREACHABLE);
        int[][] chosenLength = new int[Codebook.BUCKETS][SPACE + 1];
        for (int bucket = 0; bucket < Codebook.BUCKETS; bucket++) {
            long damage = scaledDamage(bucket);
            long[] before = best.clone();
            for (int length = 1; length <= Codebook.MAX_PREFIX_BITS; length++) {
                int span = SPACE >> length;
                long cost = span * (damage - ((long) price * (length + Codebook.rankBits(bucket)) << WIDEST_RANK_BITS));
                for (int used = span; used <= SPACE; used++) {
                    if (before[used - span] != UNREACHABLE && before[used - span] + cost < best[used]) {
                        best[used] = before[used - span] + cost;
                        chosenLength[bucket][used] = length;
                    }
                }
            }
        }
        char[] digits = new char[Codebook.BUCKETS];
        int left = SPACE;
        for (int bucket = Codebook.BUCKETS - 1; bucket >= 0; bucket--) {
            int length = chosenLength[bucket][left];
            digits[bucket] = Character.forDigit(length, 16);
            left -= length == 0 ? 0 : SPACE >> length;
        }
        return new String(digits).replaceAll("0+$", "");
    }

    /** The mean damage of a bucket's groups, times the size of the largest bucket. */
    private static long scaledDamage(int bucket) {
        long[] counts =
                RankedCode.Eight.COMBINATIONS.countLevels(Codebook.firstRank(bucket), Codebook.firstRank(bucket + 1));
        long damage = 0;
        for (int level = 0; level < CellDamage.LEVELS; level++) {
            damage += counts[level] * CellDamage.hundredths(level);
        }
        return damage << (WIDEST_RANK_BITS - Codebook.rankBits(bucket));
    }
}
