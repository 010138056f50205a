package dev.dreamdisk.hfsl.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The addresses from {@code start} up to, but not including, {@code end}. */
public record ByteRange(long start, long end) {
    private static final int MAX_RANGES = 32;

    /** Parses {@code none}, or ranges such as {@code 0-1M+64M-65M}. */
    static List<ByteRange> parseAll(String text) {
        if (text.isEmpty() || text.equalsIgnoreCase("none")) {
            return List.of();
        }
        List<ByteRange> ranges = new ArrayList<>();
        for (String part : text.split("[+,]", -1)) {
            String[] ends = part.split("-", -1);
            if (ends.length != 2 || Sizes.parse(ends[0]) >= Sizes.parse(ends[1]) || ranges.size() == MAX_RANGES) {
                throw new IllegalArgumentException(
                        "give none, or up to " + MAX_RANGES + " rising ranges like 0-1M+64M-65M");
            }
            ranges.add(new ByteRange(Sizes.parse(ends[0]), Sizes.parse(ends[1])));
        }
        return List.copyOf(ranges);
    }

    static String formatAll(List<ByteRange> ranges) {
        return ranges.isEmpty()
                ? "none"
                : ranges.stream()
                        .map(r -> Sizes.format(r.start) + "-" + Sizes.format(r.end))
                        .collect(Collectors.joining("+"));
    }
}
