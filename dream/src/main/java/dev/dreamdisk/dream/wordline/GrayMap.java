package dev.dreamdisk.dream.wordline;

import java.util.List;

/**
 * The bit that each level of a cell gives each page of its wordline. Neighbouring levels differ in one page, so a cell
 * that strays by one level costs one bit.
 *
 * @param patterns by level, lowest first; bit {@code p} of each belongs to page {@code p}, the LSB page being 0
 */
public record GrayMap(List<Integer> patterns) {
    public static final GrayMap SLC = parse("1 0");
    public static final GrayMap MLC = parse("11 01 00 10");

    public GrayMap {
        patterns = List.copyOf(patterns);
        int levels = patterns.size();
        if (levels < 2 || levels > 16 || Integer.bitCount(levels) != 1) {
            throw new IllegalArgumentException("a cell has 2, 4, 8 or 16 levels, not " + levels);
        }
        for (int level = 0; level < levels; level++) {
            int pattern = patterns.get(level);
            if (pattern < 0 || pattern >= levels || patterns.indexOf(pattern) != level) {
                throw new IllegalArgumentException("level " + level + " has no bits of its own");
            }
            if (level > 0 && Integer.bitCount(pattern ^ patterns.get(level - 1)) != 1) {
                throw new IllegalArgumentException(
                        "levels " + (level - 1) + " and " + level + " differ in more than one bit");
            }
        }
    }

    /** Reads a word for each level, lowest first, with the LSB page's bit first in each: {@code 11 01 00 10}. */
    public static GrayMap parse(String text) {
        List<String> words = List.of(text.strip().split("[\\s,]+", -1));
        for (String word : words) {
            if (!word.matches("[01]{1,4}") || 1 << word.length() != words.size()) {
                throw new IllegalArgumentException(
                        "'" + word + "' is not the bits of one of " + words.size() + " levels");
            }
        }
        return new GrayMap(words.stream()
                .map(word -> Integer.parseInt(new StringBuilder(word).reverse().toString(), 2))
                .toList());
    }

    public int levels() {
        return patterns.size();
    }

    public int planes() {
        return Integer.numberOfTrailingZeros(levels());
    }

    public int levelOf(int pattern) {
        return patterns.indexOf(pattern);
    }

    /** The page whose bit changes between this level and the next. */
    public int pageAbove(int level) {
        return Integer.numberOfTrailingZeros(patterns.get(level) ^ patterns.get(level + 1));
    }

    /** The words that {@link #parse} reads. */
    public List<String> names() {
        return patterns.stream()
                .map(pattern -> new StringBuilder(Integer.toBinaryString(levels() | pattern))
                        .reverse()
                        .substring(0, planes()))
                .toList();
    }
}
