package dev.dreamdisk.hfsl.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.drive.Drives;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PoliciesTest {
    /** The mean wear is 1000, so a band is 20 cycles wide and cold data's ceiling is 1050. */
    private record Block(double validShare, long age, double wearCycles, long eraseCount, double restSeconds)
            implements BlockView {
        static Block holding(double validShare, long age) {
            return new Block(validShare, age, 0, 0, 0);
        }

        static Block worn(double cycles, double restSeconds) {
            return new Block(0, 0, cycles, 0, restSeconds);
        }

        @Override
        public int index() {
            return 0;
        }

        @Override
        public int channel() {
            return 0;
        }

        @Override
        public double shiftMillivolts() {
            return 0;
        }

        @Override
        public double meanWear() {
            return 1000;
        }
    }

    /** A user's policy. */
    public static final class Newest implements GcPolicy {
        @Override
        public double score(BlockView block) {
            return -block.age();
        }
    }

    @Test
    void greedyTakesTheEmptiestBlockAndOfEqualOnesTheOldest() {
        GcPolicy greedy = policies("gc=greedy").gc();
        assertThat(greedy.score(Block.holding(0.25, 0))).isGreaterThan(greedy.score(Block.holding(0.2501, 1_000_000)));
        assertThat(greedy.score(Block.holding(0.25, 9))).isGreaterThan(greedy.score(Block.holding(0.25, 8)));
    }

    /** Rosenblum and Ousterhout's (1 - u) age / (1 + u), with the age counted from 1. */
    @Test
    void costBenefitWeighsFreedSpaceAndAgeAgainstTheCopying() {
        assertThat(policies("gc=cost-benefit").gc().score(Block.holding(0.25, 9)))
                .isEqualTo(0.75 * 10 / 1.25);
    }

    @ParameterizedTest
    @CsvSource({"HOT, 800", "COLD, 1050", "SURVIVOR, 1050", "READ_MOSTLY, 1050", "STATIC, 1300"})
    void hotDataGetsTheLeastWornBlockAndColdDataAWornOne(DataClass data, long expected) {
        List<Long> cycles = List.of(1000L, 1300L, 800L, 1050L, 1070L, 900L);
        PlacementPolicy stress = policies("wear_leveling=stress").placement();
        PlacementPolicy erases = policies("wear_leveling=erase-count").placement();
        assertThat(cycles.stream().max(Comparator.comparing(worn -> stress.score(Block.worn(worn, 0), data))))
                .contains(expected);
        assertThat(cycles.stream().max(Comparator.comparing(worn -> erases.score(new Block(0, 0, 0, worn, 0), data))))
                .contains(expected);
    }

    @ParameterizedTest
    @EnumSource(DataClass.class)
    void withinABandTheBlockThatHasRestedLongestWins(DataClass data) {
        PlacementPolicy stress = policies("").placement();
        assertThat(stress.score(Block.worn(919, 61), data)).isGreaterThan(stress.score(Block.worn(900, 60), data));
        assertThat(stress.score(Block.worn(900, 61), data)).isGreaterThan(stress.score(Block.worn(919, 60), data));
    }

    @Test
    void noRestMakesUpForABandOfWear() {
        PlacementPolicy stress = policies("").placement();
        assertThat(stress.score(Block.worn(919, 0), DataClass.HOT))
                .isGreaterThan(stress.score(Block.worn(920, 1e9), DataClass.HOT));
    }

    @Test
    void withoutLevelingAllBlocksAreAlike() {
        PlacementPolicy none = policies("wear_leveling=none").placement();
        assertThat(none.wear(Block.worn(900, 5))).isZero();
        assertThat(none.score(Block.worn(900, 5), DataClass.HOT)).isZero();
    }

    @Test
    void aUsersClassIsLoadedOnlyIfItIsAPolicyOfThatKind() {
        assertThat(policies("gc=" + Newest.class.getName()).gc()).isInstanceOf(Newest.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> policies("wear_leveling=" + Newest.class.getName()))
                .withMessageContaining("must implement PlacementPolicy");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> policies("gc=com.example.Missing"))
                .withMessageContaining("gc=com.example.Missing names a class that was not found");
    }

    private static Policies policies(String setting) {
        return Policies.of(Drives.tiny(setting));
    }
}
