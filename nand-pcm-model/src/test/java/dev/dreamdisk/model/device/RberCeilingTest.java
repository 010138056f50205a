package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.store.MemoryStore;
import dev.dreamdisk.model.store.Store;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.MeasuredChip;
import dev.dreamdisk.model.wear.Models;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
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

    /** Without cycles or age the mean RBER is 1e-4, and the CSB page has 1.5 times that. */
    @Test
    void norHasTheWorstPage() {
        assertThat(new RberCeiling(Models.round(Models.STEADY, 25)).above(0, 0, 0))
                .isGreaterThan(1.5e-4);
    }

    /**
     * This chip has no errors at its best voltage, and too many at any other. After 49 days its RBER is 8e-12, four times
     * the onset, which puts that voltage three steps from the default one.
     */
    @Test
    void aReadThatWillMeetNoErrorStillHasToFindItsVoltage() {
        Chip chip = new MeasuredChip(
                new MeasuredChip.Curve(1e-12, 2, 0.5, 1, 0.5, 1.1, 1e6, 3000),
                new MeasuredChip.Voltage(3, 2e-12, 1, 0.05),
                Models.TLC,
                List.of(1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0),
                25);
        assertThat(retrySteps(chip, 0, 0)).isZero();
        assertThat(retrySteps(chip, 49, 0)).isEqualTo(3);
        assertThat(retrySteps(chip, 0, 2))
                .as("back from where the block's last search ended")
                .isEqualTo(2);
    }

    private static int retrySteps(Chip chip, int days, int rememberedStep) {
        Geometry geometry = new Geometry(new WordlineShape(4096, Models.TLC, 816), 4096, 4, 1, 1, 16, 1, 55, 0);
        Store store = new MemoryStore(new ImageLayout(List.of(2L, 8L, 1L), 0, Extents.NONE, Extents.NONE, 0));
        WearLedger ledger = new WearLedger(geometry, store.region(0), store.region(1), store.region(2));
        ledger.recordVoltageStep(0, rememberedStep);
        ReadChannel channel = new ReadChannel(
                geometry, ledger, Models.of(chip, new Ecc(55, 55, Ecc.Retry.REMEMBER)), new RawErrors(geometry));
        channel.moveTo(0, 1, days * 86_400.0);
        return channel.read(0, 0, 4);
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
