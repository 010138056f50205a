package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShortlistTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private long scored;

    @Test
    void aSmallDriveGetsTheFirstOfItsBestBlocksThoughAllScoresChange() {
        int[] scores = new int[Shortlist.MOST_SCANNED];
        Shortlist list = new Shortlist(scores.length, none -> {}, block -> block % 2 == 1, block -> scores[block]);
        for (int choice = 0; choice < 20; choice++) {
            IntStream.range(0, scores.length).forEach(block -> scores[block] = random.nextInt(500));
            int best = 1;
            for (int block = 1; block < scores.length; block += 2) {
                best = scores[block] > scores[best] ? block : best;
            }
            assertThat(list.best()).isEqualTo(best);
        }
    }

    /** Scored by age, an exact choice would take each block after exactly one lap. */
    @Test
    void aLargeDriveGetsNearlyItsOldestBlockForAFewHundredScores() {
        int blocks = 20_000;
        int[] filledAt = IntStream.range(0, blocks)
                .map(block -> block * 7919 % blocks - blocks)
                .toArray();
        Shortlist list = new Shortlist(blocks, none -> {}, block -> true, block -> {
            scored++;
            return -filledAt[block];
        });
        for (int now = 0; now < 2000; now++) {
            int block = list.best();
            assertThat(now - filledAt[block]).isBetween(blocks * 97 / 100, blocks * 101 / 100);
            filledAt[block] = now;
        }
        assertThat(scored).isLessThan(2000 * 400);
    }

    @Test
    void aBlockThatHasJustLostItsPagesIsChosenAtOnce() {
        int[] dead = new int[20_000];
        int[] latest = {0};
        Shortlist list =
                new Shortlist(dead.length, taker -> taker.accept(latest[0]), block -> true, block -> dead[block]);
        for (int choice = 0; choice < 20; choice++) {
            latest[0] = random.nextInt(dead.length);
            dead[latest[0]] = 100;
            assertThat(list.best()).isEqualTo(latest[0]);
            dead[latest[0]] = 0;
        }
    }

    @Test
    void theOnlyEligibleBlockIsFoundWhereverItIs() {
        int[] eligible = {-1};
        Shortlist list = new Shortlist(20_000, none -> {}, block -> block == eligible[0], block -> Double.NaN);
        for (int block : new int[] {-1, 19_999, 19_998, 0, -1, 7}) {
            eligible[0] = block;
            assertThat(list.best()).isEqualTo(block);
        }
    }
}
