package dev.dreamdisk.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.reproduce.Measurement;
import dev.dreamdisk.tools.reproduce.Measurement.Quantity;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class ChipFitTest {
    @ParameterizedTest
    @FieldSource("dev.dreamdisk.tools.bench.ChipFit#CHIPS")
    void aChipsFileHoldsWhatTheFitGives(String chip) {
        assertThat(ChipFit.constants(chip))
                .hasSize(9)
                .allSatisfy((key, value) -> assertThat(Double.parseDouble(
                                Settings.of(Map.of("chip", chip)).asMap().get(key)))
                        .as(key)
                        .isCloseTo(value, withinPercentage(0.1)));
    }

    @Test
    void theProductIsWithinItsAimOfEveryMeasurement() {
        assertThat(Measurement.of(Quantity.RBER))
                .anyMatch(point -> !point.fitted())
                .allSatisfy(point -> assertThat(point.miss()).isLessThan(point.fitted() ? 1.25 : 1.4));
    }

    @Test
    void theFormReachesAYearFromAMonthAndThreeThousandCyclesFromOne() {
        assertThat(List.of("tlc-ct", "tlc-fg"))
                .allSatisfy(chip ->
                        assertThat(ExtrapolationTrials.powersAYear(chip, 28)).isBetween(1 / 1.4, 1.4));
        assertThat(ChipFit.CHIPS)
                .allSatisfy(chip ->
                        assertThat(ExtrapolationTrials.powersAt3000(chip)).isBetween(1 / 1.4, 1.4));
    }

    @Test
    void thePlotInTheManualIsOfTheseChips() {
        assertThat(Path.of(System.getProperty("dreamdisk.root")).resolve("docs/how-it-works/chips.svg"))
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(ChipPlot.svg());
    }
}
