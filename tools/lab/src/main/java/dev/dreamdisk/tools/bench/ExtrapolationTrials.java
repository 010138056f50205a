package dev.dreamdisk.tools.bench;

import dev.dreamdisk.tools.reproduce.Measurement;
import dev.dreamdisk.tools.reproduce.Measurement.Quantity;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.commons.math3.special.Erf;

/** How well each form reaches past the points that it was given. Every figure is modelled over measured. */
final class ExtrapolationTrials {
    private static final List<String> TLC = List.of("tlc-ct", "tlc-fg");

    private ExtrapolationTrials() {}

    static String text() {
        TextTable table = new TextTable(2).row("Trial", "Chip", "Powers", "Normal tail");
        for (String chip : TLC) {
            for (int days : new int[] {28, 86}) {
                table.row(
                        "A year, from the first " + days + " days",
                        chip,
                        ratio(powersAYear(chip, days)),
                        ratio(tailAYear(chip, days)));
            }
        }
        for (String chip : ChipFit.CHIPS) {
            table.row("3,000 cycles, from up to 1,000", chip, ratio(powersAt3000(chip)), ratio(tailAt3000(chip)));
        }
        for (String chip : TLC) {
            double[] curve = ChipFit.curve(chip);
            double[] tail = LeastSquares.fit(
                    (c, point) -> tail(c, point.cycles(), point.days()),
                    ChipFit.fitted(chip, Quantity.RBER),
                    0.25,
                    0.1,
                    0.5,
                    0.1,
                    0.2);
            for (int cycles : new int[] {5000, 10_000}) {
                table.row(
                        "Not measured: RBER at " + Human.number(cycles) + " cycles and a year",
                        chip,
                        Human.format("%.2e", ChipFit.powers(curve, cycles, 365)),
                        Human.format("%.2e", tail(tail, cycles, 365)));
            }
            DoubleSummaryStatistics bakes = ChipFit.all(chip, Quantity.BAKED).stream()
                    .mapToDouble(point -> ChipFit.heated(curve, 1.1, point) / point.value())
                    .summaryStatistics();
            table.row(
                    "Bakes at the customary 1.1 eV", chip, ratio(bakes.getMin()) + " to " + ratio(bakes.getMax()), "-");
        }
        return table.toString();
    }

    static double powersAYear(String chip, int days) {
        return aYear((c, point) -> c[0] * (1 + c[1] * Math.pow(point.days(), c[2])), chip, days, 1e-5, 1, 0.4);
    }

    static double tailAYear(String chip, int days) {
        return aYear(
                (c, point) -> tail(new double[] {c[0], 0, 1, c[1], c[2]}, 0, point.days()), chip, days, 0.25, 0.1, 0.2);
    }

    static double powersAt3000(String chip) {
        return at3000(chip, (c, point) -> c[0] * (1 + c[1] * Math.pow(point.cycles() / 1000.0, c[2])), 1e-4, 1);
    }

    static double tailAt3000(String chip) {
        return at3000(chip, (c, point) -> tail(new double[] {c[0], c[1], c[2], 0, 1}, point.cycles(), 0), 0.3, 0.1);
    }

    /** Two cycle counts fix two constants, so the third, the exponent, is the mean of the other chips'. */
    private static double at3000(String chip, LeastSquares.Form form, double... start) {
        double exponent = ChipFit.CHIPS.stream()
                .filter(other -> !other.equals(chip))
                .mapToDouble(other -> LeastSquares.fit(form, afterAYear(other), start[0], start[1], 0.5)[2])
                .average()
                .orElseThrow();
        List<Measurement> year = afterAYear(chip);
        LeastSquares.Form borrowing = (c, point) -> form.at(new double[] {c[0], c[1], exponent}, point);
        return borrowing.at(LeastSquares.fit(borrowing, year.subList(0, 2), start), year.get(2))
                / year.get(2).value();
    }

    private static List<Measurement> afterAYear(String chip) {
        return ChipFit.all(chip, Quantity.RBER).stream()
                .filter(point -> point.days() == 365)
                .toList();
    }

    private static double aYear(LeastSquares.Form form, String chip, int days, double... start) {
        List<Measurement> series = ChipFit.all(chip, Quantity.RBER).stream()
                .filter(point -> point.cycles() == 1000)
                .toList();
        double[] constants = LeastSquares.fit(
                form, series.stream().filter(point -> point.days() <= days).toList(), start);
        Measurement year = series.get(series.size() - 1);
        return form.at(constants, year) / year.value();
    }

    /** Levels are normal distributions that widen by powers of cycles and age; 7/12 is their 14 tails over 8 levels of 3 bits. */
    private static double tail(double[] constants, double cycles, double days) {
        return 7.0 / 12 * Erf.erfc(1 / ChipFit.powers(constants, cycles, days) / Math.sqrt(2)) / 2;
    }

    private static String ratio(double value) {
        return Human.format("%.2f", value);
    }
}
