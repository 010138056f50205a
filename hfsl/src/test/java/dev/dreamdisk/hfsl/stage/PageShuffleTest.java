package dev.dreamdisk.hfsl.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageShuffleTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 1024, 1025, 50_000})
    void everyPageComesOnce(int pages) {
        PageShuffle shuffle = new PageShuffle(pages, new SplittableRandom(1));
        assertThat(IntStream.generate(shuffle::next).limit(pages).sorted().toArray())
                .isEqualTo(IntStream.range(0, pages).toArray());
    }

    /** A block of 100 random pages has a binomial count in the first tenth, with a variance of 100 * 0.1 * 0.9. */
    @Test
    void blocksShareARangeOfPagesAsChanceWould() {
        PageShuffle shuffle = new PageShuffle(1_000_000, new SplittableRandom(1));
        double variance = IntStream.range(0, 5000)
                .mapToLong(block -> IntStream.generate(shuffle::next)
                        .limit(100)
                        .filter(page -> page < 100_000)
                        .count())
                .mapToDouble(count -> Math.pow(count - 10.0, 2))
                .average()
                .orElseThrow();
        assertThat(variance).isBetween(8.4, 9.6);
    }
}
