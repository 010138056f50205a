package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A wordline of 4K pages has 39,296 cells, of which the trailer takes 64. */
class LevelForecastTest {
    private final long[] counts = new long[4];

    @Test
    void plainDataSpreadsEvenlyOverTheLevelsAndEachWordlineAddsItsOwn() {
        LevelForecast forecast = new LevelForecast(Coded.SHAPE);
        forecast.addExpectedLevels(Coding.PLAIN, 100, 0, 10, counts);
        forecast.addExpectedLevels(Coding.PLAIN, 8192, 0, 10, counts);
        assertThat(counts).containsExactly(19_648, 19_648, 19_648, 19_648);
    }

    @Test
    void slcHasOnlyTheLowerTwoLevels() {
        new LevelForecast(new WordlineShape(4096, 1)).addExpectedLevels(Coding.PLAIN, 4096, 0, 10, counts);
        assertThat(counts).containsExactly(19_648, 19_648, 0, 0);
    }

    /**
     * At 1.25 bits a cell, half of 32,768 + 6,400 cells hold one bit, and are at level 1 half of the time. The other
     * half use the eight rows of Table 1, whose 16 cells have 6 at level 1 and 4 at level 2.
     */
    @Test
    void dream2FollowsTable1() {
        new LevelForecast(Coded.SHAPE).addExpectedLevels(Coding.DREAM2, 5120, 0, 1000, counts);
        long first = 19_584 / 2 + 19_584 * 6 / 16 + 16;
        long second = 19_584 * 4 / 16 + 16;
        assertThat(counts).containsExactly(39_296 - first - second - 16, first, second, 16);
    }
}
