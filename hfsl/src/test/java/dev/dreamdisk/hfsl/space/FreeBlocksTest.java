package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.drive.Bench;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class FreeBlocksTest {
    /** A user's policy, which can tell any two blocks apart. */
    public static final class Highest implements PlacementPolicy {
        @Override
        public double score(BlockView block, DataClass data) {
            return block.index();
        }
    }

    @Test
    void ourOwnPoliciesAreShownOneUnusedBlockAtATime() throws IOException {
        Bench bench = new Bench("channels=1");
        bench.cycle(0, 1, 0);
        FreeBlocks free = bench.load().blocks().free();
        int all = bench.spec.geometry().blocks();
        for (int next = 1; next < all; next++) {
            assertThat(free.count()).isEqualTo(1 + all - next);
            assertThat(free.usable(0, false).toArray()).containsExactly(0, next);
            assertThat(free.take(0, 1)).isEqualTo(next);
        }
        assertThat(free.usable(0, false).toArray()).containsExactly(0);
    }

    @Test
    void aUsersPolicyIsShownThemAll() throws IOException {
        Bench bench = new Bench("channels=1 wear_leveling=" + Highest.class.getName());
        assertThat(bench.load().fillBlock(0)).isEqualTo(bench.spec.geometry().blocks() - 1);
    }
}
