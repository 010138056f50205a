package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockRankingTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private long asked;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 16, 17, 256, 700})
    void itFindsWhatAWalkOverAllBlocksFinds(int blocks) {
        long[] keys = new long[blocks];
        Arrays.fill(keys, BlockRanking.NEVER);
        BlockRanking ranking = new BlockRanking(blocks, block -> keys[block]);
        for (int step = 0; step < 10_000; step++) {
            int changed = random.nextInt(blocks);
            long before = keys[changed];
            keys[changed] = random.nextInt(5) == 0 ? BlockRanking.NEVER : random.nextInt(40);
            if (keys[changed] < before) {
                ranking.update(changed);
            }
            int excluded = random.nextInt(3);
            IntPredicate eligible = block -> block % 3 != excluded;
            long limit = random.nextInt(45);
            int expected = -1;
            for (int block = 0; block < blocks; block++) {
                expected = eligible.test(block) && keys[block] < (expected < 0 ? limit : keys[expected])
                        ? block
                        : expected;
            }
            assertThat(ranking.least(limit, eligible)).isEqualTo(expected);
            int firstLimit = random.nextInt(45);
            assertThat(ranking.first(firstLimit, eligible))
                    .isEqualTo(IntStream.range(0, blocks)
                            .filter(eligible.and(block -> keys[block] < firstLimit))
                            .findFirst()
                            .orElse(-1));
        }
    }

    /** A walk over all blocks would ask for a hundred times as many keys. */
    @Test
    void aChoiceCostsLittleMoreOnAHundredTimesTheBlocks() {
        assertThat(keysAskedFor(100_000)).isLessThan(3 * keysAskedFor(1000));
    }

    private long keysAskedFor(int blocks) {
        long[] keys = random.longs(blocks, 0, 1L << 40).toArray();
        BlockRanking ranking = new BlockRanking(blocks, block -> {
            asked++;
            return keys[block];
        });
        for (int block = 0; block < blocks; block++) {
            ranking.update(block);
        }
        asked = 0;
        for (int choice = 0; choice < 500; choice++) {
            keys[ranking.least(BlockRanking.NEVER, block -> true)] = BlockRanking.NEVER;
        }
        return asked;
    }

    @Test
    void numbersKeepTheirOrder() {
        assertThat(DoubleStream.of(
                                Double.NEGATIVE_INFINITY, -2, -1e-9, 0, 1e-9, 3, Double.POSITIVE_INFINITY, Double.NaN)
                        .mapToLong(BlockRanking::keyOf))
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(key -> key > Long.MIN_VALUE);
        assertThat(BlockRanking.keyOf(-0.0)).isEqualTo(BlockRanking.keyOf(0));
    }
}
