package dev.dreamdisk.tools.measure;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Lays a run's pages on a scale model, loop after loop. Each {@link RewritePattern} gets a circular range of
 * addresses, in proportion to the model's size. What lies between the ranges holds static data.
 *
 * <pre>
 *  | in place | circular | random | static | append |
 * </pre>
 */
final class AddressLayout {
    /** A handful of busy pages is no fewer on a smaller scale model. */
    private static final long UNSCALED_PAGES = 256;

    private static final class PageRange {
        private final long start;
        private final long pages;
        private long shift;

        PageRange(long start, long pages) {
            this.start = start;
            this.pages = Math.max(1, pages);
        }
    }

    private final Map<RewritePattern, PageRange> ranges = new EnumMap<>(RewritePattern.class);
    private final SplittableRandom random = new SplittableRandom(1);

    /** {@code scale} is the scale model's size over the drive's. */
    AddressLayout(PatternClassifier patterns, long journalPages, long modelPages, double scale, double used) {
        long next = 0;
        // The free space keeps a hundredth, whatever the command has filled.
        long most = modelPages - modelPages / 100;
        for (RewritePattern pattern :
                List.of(RewritePattern.IN_PLACE, RewritePattern.CIRCULAR, RewritePattern.RANDOM)) {
            long whole = pattern == RewritePattern.CIRCULAR ? journalPages : patterns.pages(pattern);
            long pages = Math.min(
                    most - next, Math.max(Math.min(whole, UNSCALED_PAGES), Math.round((double) whole * scale)));
            ranges.put(pattern, new PageRange(next, pages));
            next += pages;
        }
        long free = Math.max(modelPages - most, Math.round((double) (modelPages - next) * (1 - used)));
        ranges.put(RewritePattern.APPEND, new PageRange(modelPages - free, free));
    }

    /** The scale model's page for a place within a pattern, in the current loop. */
    long page(RewritePattern pattern, long place) {
        PageRange range = range(pattern);
        return range.start + Math.floorMod(place + range.shift, range.pages);
    }

    long pages(RewritePattern pattern) {
        return range(pattern).pages;
    }

    long firstPage(RewritePattern pattern) {
        return range(pattern).start;
    }

    /** Where the free space begins. It runs to the scale model's end. */
    long firstFreePage() {
        return range(RewritePattern.APPEND).start;
    }

    /** Moves a pattern's places on round its range. */
    void advance(RewritePattern pattern, long pages) {
        range(pattern).shift += pages;
    }

    /** Gives the random writes other pages of their files. */
    void reshuffle() {
        range(RewritePattern.RANDOM).shift = random.nextLong(range(RewritePattern.RANDOM).pages);
    }

    private PageRange range(RewritePattern pattern) {
        return Objects.requireNonNull(ranges.get(pattern));
    }
}
