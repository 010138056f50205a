package dev.dreamdisk.tools.measure;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Lays a run's pages on a scale model, loop after loop. Each {@link RewritePattern} has a stretch of the scale model, scaled as the scale model is,
 * round which its pages go. What lies between holds static data.
 *
 * <pre>
 *  | in place | circular | random | static | append |
 * </pre>
 */
final class AddressLayout {
    /** A handful of busy pages is no fewer on a smaller scale model. */
    private static final long UNSCALED_PAGES = 1024;

    private static final class Extent {
        private final long start;
        private final long pages;
        private long shift;

        Extent(long start, long pages) {
            this.start = start;
            this.pages = Math.max(1, pages);
        }
    }

    private final PatternClassifier patterns;
    private final Map<RewritePattern, Extent> extents = new EnumMap<>(RewritePattern.class);
    private final SplittableRandom random = new SplittableRandom(1);

    /** {@code scale} is the scale model's size over the drive's. */
    AddressLayout(PatternClassifier patterns, long journalPages, long modelPages, double scale, double used) {
        this.patterns = patterns;
        long next = 0;
        // The free space keeps a hundredth, whatever the command has filled.
        long most = modelPages - modelPages / 100;
        for (RewritePattern pattern :
                List.of(RewritePattern.IN_PLACE, RewritePattern.CIRCULAR, RewritePattern.RANDOM)) {
            long whole = pattern == RewritePattern.CIRCULAR ? journalPages : patterns.pages(pattern);
            long pages = Math.min(
                    most - next, Math.max(Math.min(whole, UNSCALED_PAGES), Math.round((double) whole * scale)));
            extents.put(pattern, new Extent(next, pages));
            next += pages;
        }
        long free = Math.max(modelPages - most, Math.round((double) (modelPages - next) * (1 - used)));
        extents.put(RewritePattern.APPEND, new Extent(modelPages - free, free));
    }

    long page(int entry) {
        return page(patterns.of(entry), patterns.place(entry));
    }

    /** In this loop. */
    long page(RewritePattern pattern, long place) {
        Extent extent = extent(pattern);
        return extent.start + Math.floorMod(place + extent.shift, extent.pages);
    }

    /** Where the free space begins. It runs to the scale model's end. */
    long firstFreePage() {
        return extent(RewritePattern.APPEND).start;
    }

    void nextLoop() {
        extent(RewritePattern.CIRCULAR).shift += patterns.pages(RewritePattern.CIRCULAR);
        extent(RewritePattern.APPEND).shift += patterns.pages(RewritePattern.APPEND);
        extent(RewritePattern.RANDOM).shift = random.nextLong(extent(RewritePattern.RANDOM).pages);
    }

    private Extent extent(RewritePattern pattern) {
        return Objects.requireNonNull(extents.get(pattern));
    }
}
