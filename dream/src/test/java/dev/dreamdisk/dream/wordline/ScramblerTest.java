package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScramblerTest {
    private static final int WORDS = 1024;

    @Test
    void everyPartOfEveryProgramOfEveryWordlineHasItsOwnSeed() {
        List<Long> seeds = new ArrayList<>();
        for (int key = 0; key < 10; key++) {
            for (int cycle = 0; cycle < 10; cycle++) {
                for (int part = 0; part < 3; part++) {
                    seeds.add(Scrambler.seed(key, cycle, part));
                }
            }
        }
        assertThat(seeds).doesNotHaveDuplicates();
    }

    /** Of 1,024 fair bits 512 are ones, with a standard deviation of 16. */
    @Test
    void zerosBecomeFairBitsInEveryPosition() {
        long[] stream = scrambledZeros(8 * WORDS);
        for (int bit = 0; bit < 64; bit++) {
            long mask = 1L << bit;
            assertThat(Arrays.stream(stream).filter(word -> (word & mask) != 0).count())
                    .isBetween(448L, 576L);
        }
    }

    @Test
    void whatFollowsTheBytesIsScrambledLikeZerosAndEachWordHasItsMask() {
        assertThat(scrambledZeros(13))
                .isEqualTo(scrambledZeros(8 * WORDS))
                .isEqualTo(IntStream.range(0, WORDS)
                        .mapToLong(index -> Scrambler.mask(7, index))
                        .toArray());
    }

    /** The bytes after the zeros are ones, which must not be read. */
    private static long[] scrambledZeros(int bytes) {
        byte[] source = new byte[8 * WORDS + 8];
        Arrays.fill(source, bytes, source.length, (byte) -1);
        long[] stream = new long[WORDS];
        Scrambler.scramble(source, bytes, 7, stream, WORDS);
        return stream;
    }
}
