package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.drive.Bench;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MovePlanTest {
    /** Opening a drive lists each block's pages by their numbers, which here run against their wordlines. */
    @Test
    void pagesLeaveInTheOrderOfTheirWordlines() throws IOException {
        Bench bench = new Bench("channels=1 wear_leveling=none");
        Bench.Space space = bench.load();
        for (int page = 6; page >= 0; page -= 2) {
            space.program(DataClass.HOT, page, page + 1);
        }
        MovePlan plan = new MovePlan(bench.load().map());
        plan.ofBlock(0);
        assertThat(follow(plan)).containsExactly("0:6", "0:7", "1:4", "1:5", "2:2", "2:3", "3:0", "3:1");
        plan.ofWordline(0, 2);
        assertThat(follow(plan)).containsExactly("2:2", "2:3");
    }

    private static List<String> follow(MovePlan plan) {
        List<String> moves = new ArrayList<>();
        for (; !plan.isDone(); plan.advance()) {
            moves.add(plan.wordline() + ":" + plan.page());
        }
        return moves;
    }
}
