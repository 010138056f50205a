package dev.dreamdisk.hfsl.settings;

import java.util.List;
import java.util.stream.IntStream;

/** The pages that a range of {@code pin} touches. Immutable. */
public final class PinnedPages {
    private final int[] first;
    private final int[] end;

    public PinnedPages(DriveSpec spec) {
        List<ByteRange> ranges = spec.settings().pinned();
        PageGrid grid = spec.grid();
        first = ranges.stream().mapToInt(range -> grid.pageOf(range.start())).toArray();
        end = ranges.stream().mapToInt(range -> grid.pageFrom(range.end())).toArray();
    }

    /** Their number, or more if ranges overlap. */
    public int count() {
        return IntStream.of(end).sum() - IntStream.of(first).sum();
    }

    public boolean contains(int page) {
        for (int range = 0; range < first.length; range++) {
            if (page >= first[range] && page < end[range]) {
                return true;
            }
        }
        return false;
    }
}
