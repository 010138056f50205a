package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.drive.Bench;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordlineAllocatorTest {
    /** With one channel a tiny drive has 32 blocks of data, 9 spare, 4 open and 8 reserved. */
    private static final int BLOCKS = 53;

    /** The mean is 100.5 cycles, so block 5 is within 5% of it and block 9 is not. */
    @ParameterizedTest
    @CsvSource({"HOT, 1", "COLD, 5", "SURVIVOR, 5", "STATIC, 9"})
    void coldDataGoesToWornBlocksAndHotDataToFreshOnes(DataClass data, int block) throws IOException {
        Bench bench = new Bench("channels=1");
        bench.ledger.age(100);
        bench.cycle(0, 3, 0);
        bench.cycle(5, 5, 0);
        bench.cycle(9, 20, 0);
        assertThat(bench.load().allocator().allocate(StreamIds.of(data), data)).isEqualTo(4 * block);
    }

    @Test
    void ofEquallyWornBlocksTheOneThatHasRestedLongestIsOpened() throws IOException {
        Bench bench = new Bench("channels=1");
        for (int block = 0; block < BLOCKS; block++) {
            bench.cycle(block, 1, block == 31 ? 100 : block == 7 ? 200 : 300 + block);
        }
        bench.flash.begin(1000);
        Bench.Space space = bench.load();
        assertThat(List.of(space.fillBlock(0), space.fillBlock(8), space.fillBlock(16)))
                .containsExactly(31, 7, 0);
    }

    @Test
    void eachKindOfDataTakesTheChannelsInTurnInBlocksOfItsOwn() throws IOException {
        Bench.Space space = new Bench("wear_leveling=none").load();
        List<Integer> wordlines = new ArrayList<>();
        for (DataClass data : List.of(
                DataClass.HOT,
                DataClass.HOT,
                DataClass.COLD,
                DataClass.HOT,
                DataClass.COLD,
                DataClass.STATIC,
                DataClass.READ_MOSTLY,
                DataClass.READ_MOSTLY)) {
            wordlines.add(space.program(data));
        }
        assertThat(wordlines).containsExactly(0, 4, 8, 1, 12, 16, 20, 17);
        assertThat(space.allocator().blocksOpened()).isEqualTo(6);
        assertThat(space.allocator().erasedWordlines()).isEqualTo(57 * 4 - 8);
    }

    @Test
    void aReopenedDriveCarriesOnInItsOpenBlocks() throws IOException {
        Bench bench = new Bench("wear_leveling=none");
        Bench.Space before = bench.load();
        before.program(DataClass.HOT, 0, 1);
        for (int page = 2; page < 5; page++) {
            before.program(DataClass.SURVIVOR, page);
        }
        Bench.Space after = bench.load();
        assertThat(after.allocator().erasedWordlines()).isEqualTo(57 * 4 - 4);
        assertThat(after.blocks().mappedPages()).isEqualTo(5);
        assertThat(List.of(
                        after.program(DataClass.SURVIVOR),
                        after.program(DataClass.SURVIVOR),
                        after.program(DataClass.HOT)))
                .containsExactly(10, 5, 1);
    }

    @Test
    void twoOpenBlocksInOneLaneAreDamage() throws IOException {
        Bench bench = new Bench("");
        bench.nand.program(0, Bench.randomWordline(), 0);
        bench.nand.program(8, Bench.randomWordline(), 0);
        assertThatThrownBy(bench::load).hasMessageContaining("block 2 is open in a way that cannot be");
    }

    @Test
    void aUsedBlockIsErasedWhenItIsOpenedAndANewOneIsNot() throws IOException {
        Bench bench = new Bench("channels=1 wear_leveling=none");
        bench.cycle(1, 1, 0);
        Bench.Space space = bench.load();
        space.fillBlock(0);
        assertThat(bench.completionMicros()).isCloseTo(4 * 3150, within(1e-6));
        space.fillBlock(8);
        assertThat(bench.completionMicros()).isCloseTo(8 * 3150 + 3000, within(1e-6));
    }

    @Test
    void aFreedBlockIsReusedOnlyAfterTwoSyncsWhichWaitUntilItIsNeeded() throws IOException {
        Bench bench = new Bench("channels=1");
        Bench.Space space = bench.load();
        for (int block = 0; block < BLOCKS; block++) {
            space.fillBlock(0);
        }
        assertThat(bench.committer.modelledSaves()).isZero();
        assertThat(space.fillBlock(0)).isZero();
        assertThat(bench.committer.modelledSaves()).isEqualTo(2);
    }

    @Test
    void whenNoBlockIsFreeDataJoinsAnotherKind() throws IOException {
        Bench.Space space = new Bench("size=1M channels=1 spare=0.01 wear_leveling=none").load();
        int open = space.program(DataClass.SURVIVOR, 0);
        for (int page = 1; space.allocator().erasedWordlines() > 3; page++) {
            space.program(DataClass.HOT, page);
        }
        assertThat(space.program(DataClass.HOT)).isEqualTo(open + 1);
    }

    @Test
    void aPolicySeesABlockAsItIs() throws IOException {
        Bench bench = new Bench("wear_leveling=erase-count");
        bench.cycle(3, 58, 0);
        bench.nand.erase(3);
        for (int wordline = 12; wordline < 16; wordline++) {
            bench.nand.program(wordline, Bench.randomWordline(), wordline == 15 ? 1 : 0);
        }
        bench.flash.begin(100);
        BlockCursor cursor = bench.load().cursor();
        BlockView block = cursor.at(3);
        assertThat(block.index()).isEqualTo(3);
        assertThat(block.channel()).isEqualTo(1);
        assertThat(block.eraseCount()).isEqualTo(58);
        assertThat(block.restSeconds()).isEqualTo(99);
        assertThat(block.wearCycles()).isCloseTo(59, withinPercentage(1));
        assertThat(block.shiftMillivolts())
                .isCloseTo(bench.spec.model().chip().stressMillivolts(59), withinPercentage(1));
        assertThat(block.meanWear()).isEqualTo(58.0 / 57);
        assertThat(cursor.wearOf(3)).isEqualTo(58);
    }
}
