package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.Models;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cut for reads without errors must never hide one. */
class RberCeilingTest {
    @ParameterizedTest
    @EnumSource
    void noHistoryHasAHigherRber(RecoveryModel recovery) {
        Chip chip = Models.of(Models.papers(CellType.MLC, recovery, 55)).chip();
        SplittableRandom random = new SplittableRandom(1);
        for (int drive = 0; drive < 200; drive++) {
            RberCeiling ceiling = new RberCeiling(chip);
            for (int read = 0; read < 20; read++) {
                double cycles = Math.pow(10, random.nextDouble(-1, 4));
                double age = Math.pow(10, random.nextDouble(0, 8)) - 1;
                long reads = (long) Math.pow(10, random.nextDouble(-1, 7));
                double unrested = chip.unrestedCycles(cycles, Math.pow(10, random.nextDouble(-2, 6)));
                assertThat(ceiling.above(cycles, age, reads)).isGreaterThan(chip.rber(unrested, age, reads));
            }
        }
    }

    /** Each of 8 codewords passes with chance 1 - 8,192 p; the margin is four standard errors of 20,000 wordlines. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-7, 1e-5, 3e-5})
    void whatPassesForFlawlessHasNoErrorAndFewFlawlessOnesAreMissed(double rber) {
        RawErrors errors = new RawErrors(new Geometry(new WordlineShape(4096, 2), 4096, 4, 2, 1, 8, 1, 40, 0));
        int passed = 0;
        for (int key = 0; key < 20_000; key++) {
            errors.start(key, 0);
            if (errors.hasNoneUpTo(rber)) {
                passed++;
                errors.draw(0, 8, rber);
                assertThat(errors.total()).isZero();
            }
        }
        double share = Math.pow(1 - 8192 * rber, 8);
        assertThat(Math.abs(passed / 20_000.0 - share)).isLessThan(4 * Math.sqrt(share * (1 - share) / 20_000));
    }
}
