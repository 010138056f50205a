package dev.dreamdisk.tools.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.BlockInfo;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeatMapTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "0.001, 0", "0.124, 0", "0.125, 1", "0.5, 4", "0.99, 7", "1, 7", "3, 7"})
    void eachStepIsAnEighthOfABlocksLife(double life, int step) {
        assertThat(HeatMap.step(blocks(1, life).get(0), 8)).isEqualTo(step);
    }

    /** A young drive whose blocks differ fivefold, a levelled one, and one whose last block has twice the mean. */
    @ParameterizedTest
    @CsvSource({
        "0.0002 0.0002 0.001,",
        "0.5 0.55 0.6,",
        "0.1 0.1 0.4, 'Wear is uneven: the most worn block has used 40.0% of its life, against a mean of 20.0%'"
    })
    void unevennessIsToldOnlyWhereItCostsLife(String lives, String sentence) {
        double[] each =
                Stream.of(lives.split(" ")).mapToDouble(Double::parseDouble).toArray();
        assertThat(HeatMap.of(blocks(1, each), 1, 80, 1).unevenness().orElse(null))
                .isEqualTo(sentence);
    }

    @Test
    void onlyTheBlocksThatAreAheadAreMarked() {
        List<BlockInfo> blocks = blocks(1, 0.01, 0.012, 0.05, 0.01);
        assertThat(blocks).map(HeatMap.of(blocks, 1, 80, 1)::isAhead).containsExactly(false, false, true, false);
    }

    /** Channel 0 has blocks 0, 3, 6 and 9, and so on. */
    @Test
    void aCellIsTheWorstOfItsNeighboursAlongAndAcrossTheChannels() {
        HeatMap map = HeatMap.of(blocks(3, 0.1, 0.2, 0.3, 0.9, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.7, 0.2), 3, 2, 2);
        assertThat(map.blocksPerCell()).isEqualTo(4);
        assertThat(map.rows()).map(HeatMap.Row::label).containsExactly("ch 0-1", "ch 2");
        assertThat(map.rows())
                .map(row -> row.cells().stream().map(BlockInfo::index).toList())
                .containsExactly(List.of(3, 10), List.of(2, 11));
    }

    private static List<BlockInfo> blocks(int channels, double... lives) {
        return IntStream.range(0, lives.length)
                .mapToObj(index ->
                        new BlockInfo(index, index % channels, BlockInfo.State.FULL, 0, 0, 0, 0, 0, 0, 0, lives[index]))
                .toList();
    }
}
