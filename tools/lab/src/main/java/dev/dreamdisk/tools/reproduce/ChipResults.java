package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.function.Predicate;

/** The TLC and QLC chips beside the measurements that they are fitted to, and those kept back from the fit. */
final class ChipResults {
    private static final double WEEK_DAYS = 7;

    private ChipResults() {}

    static List<Experiment> experiments() {
        return List.of(ages(), bakes(), defaultVoltage(), retries());
    }

    private static Experiment ages() {
        List<Measurement> points = Measurement.of(Measurement.Quantity.RBER);
        return new Experiment(
                "Chips (Li et al., 2020 and 2021): RBER at the best read voltage",
                table(points),
                Human.format(
                        "Fitted points from a week on are within a factor of %.2f, which is a calibration. Points that the fit never saw"
                                + " are predicted to within %.2f. qlc has three points for three constants, and takes its growth with age"
                                + " from tlc-fg (assumed). mlc and slc are the papers' model, and are fitted to none of this.",
                        worst(points, point -> point.fitted() && point.days() >= WEEK_DAYS),
                        worst(points, point -> !point.fitted())));
    }

    private static Experiment bakes() {
        List<Measurement> points = Measurement.of(Measurement.Quantity.BAKED);
        return new Experiment(
                "Chips (Li et al., 2021): RBER after a bake",
                table(points),
                Human.format(
                        "One activation energy for each chip is fitted to these, and is off by a factor of up to %.1f: Arrhenius' law"
                                + " describes these chips only roughly.",
                        worst(points, point -> true)));
    }

    private static Experiment defaultVoltage() {
        List<Measurement> points = Measurement.of(Measurement.Quantity.DEFAULT);
        return new Experiment(
                "Chips (Li et al., 2020 and 2021): RBER at the default read voltage",
                table(points),
                Human.format(
                        "One ratio to the best voltage for each chip is calibrated to these, to within %.2f.",
                        worst(points, point -> true)));
    }

    private static Experiment retries() {
        List<Measurement> points = Measurement.of(Measurement.Quantity.STEPS);
        return new Experiment(
                "Chips (Park et al.): steps of read retry from the default voltage",
                table(points),
                Human.format(
                        "The model is off by up to %.1f steps. The retries of tlc-fg and qlc were not measured, and are assumed.",
                        points.stream()
                                .mapToDouble(point -> Math.abs(point.modelled() - point.value()))
                                .max()
                                .orElseThrow()));
    }

    private static TextTable table(List<Measurement> points) {
        TextTable table =
                new TextTable(2).row("Chip", "Point", "Cycles", "Age", "Celsius", "Measured", "Modelled", "Ratio");
        for (Measurement point : points) {
            String style = point.quantity() == Measurement.Quantity.STEPS ? "%.1f" : "%.2e";
            double modelled = point.modelled();
            table.row(
                    point.chip(),
                    point.fitted() ? "fitted" : "predicted",
                    Human.number(point.cycles()),
                    point.quantity() == Measurement.Quantity.BAKED
                            ? Human.number(24 * point.days()) + " h"
                            : Human.number(point.days()) + " d",
                    Human.number(point.celsius()),
                    Human.format(style, point.value()),
                    Human.format(style, modelled),
                    point.value() * modelled == 0 ? "-" : Human.format("%.2f", modelled / point.value()));
        }
        return table;
    }

    private static double worst(List<Measurement> points, Predicate<Measurement> which) {
        return points.stream()
                .filter(which)
                .mapToDouble(Measurement::miss)
                .max()
                .orElseThrow();
    }
}
