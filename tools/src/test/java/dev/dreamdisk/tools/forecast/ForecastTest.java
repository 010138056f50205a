package dev.dreamdisk.tools.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.tools.forecast.Forecast.Outlook;
import java.util.List;
import org.junit.jupiter.api.Test;

class ForecastTest {
    private static final double DAY_SECONDS = 86_400;

    private static Forecast over(double years) {
        return new Forecast(
                Forecast.Ground.SETTLED,
                "",
                years,
                40L << 30,
                600,
                new Spread(999.6, 1200, 1500.4),
                RecoveryModel.EQUATIONS,
                List.of(
                        new Outlook(RecoveryModel.NONE, 700, 1.25, 1461 * DAY_SECONDS, 3e12, Limit.ERRORS, false),
                        new Outlook(
                                RecoveryModel.EQUATIONS, 450, 0.5, 3652.5 * DAY_SECONDS, 7.5e12, Limit.ERRORS, false)),
                "It ends",
                List.of("One thing.", "Another."));
    }

    @Test
    void theLeadGivesTheDutyTheCyclesAndTheRest() {
        assertThat(over(5).lead())
                .isEqualTo(
                        "At 40 GiB a day it lasts another 10 years. In 5 years a wordline reaches 1,200 P/E cycles (1,000 to 1,500),"
                                + " with 10 min of rest between them. It ends.");
        assertThat(over(1).lead()).contains("In 1 year a wordline");
    }

    @Test
    void theTableHasARowForEachModel() {
        assertThat(over(5).table().rows())
                .hasSize(3)
                .endsWith(
                        List.of("none", "700 mV", "worn out", "4 years", "3"),
                        List.of("equations", "450 mV", "50.0%", "10 years", "7.50"));
    }

    @Test
    void theTextIsTheLeadTheTableAndTheAssumptions() {
        assertThat(over(5).text())
                .startsWith("At 40 GiB a day")
                .contains(over(5).table().toString())
                .endsWith("Assumptions\n- One thing.\n- Another.\n");
    }

    @Test
    void theJsonIsInYearsAndDecimalTerabytes() {
        assertThat(over(5).json().flatten())
                .contains(
                        entry("enough_history", true),
                        entry("years", 5.0),
                        entry("assumptions.1", "Another."),
                        entry("bytes_per_day", 42_949_672_960.0),
                        entry("recovery_gap_s", 600.0),
                        entry("pe_cycles.min", 999.6),
                        entry("pe_cycles.mean", 1200.0),
                        entry("pe_cycles.max", 1500.4),
                        entry("recovery.none.years_left", 4.0),
                        entry("recovery.equations.vth_shift_mv", 450.0),
                        entry("recovery.equations.life_used", 0.5),
                        entry("recovery.equations.years_left", 10.0),
                        entry("recovery.equations.terabytes_written", 7.5));
    }

    @Test
    void anImpossibleForecastGivesItsReasonAndNoFigure() {
        Forecast impossible = Forecast.impossible(5, "Too soon.");
        assertThat(impossible.text()).isEqualTo("Too soon.\n");
        assertThat(impossible.json().flatten())
                .containsOnlyKeys("schema", "ground", "years_left", "enough_history", "years", "assumptions.0")
                .containsEntry("enough_history", false);
    }
}
