package dev.dreamdisk.tools.bench;

import dev.dreamdisk.tools.reproduce.Measurement;
import dev.dreamdisk.tools.reproduce.Measurement.Quantity;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The fit of docs/how-it-works/chips.md, which tools/dev/fit-chips runs. It uses the measurements alone, and none of the product's physics. */
final class ChipFit {
    static final List<String> CHIPS = List.of("tlc-ct", "tlc-fg", "qlc");

    private static final double BOLTZMANN_EV_PER_KELVIN = 8.617333e-5;

    private ChipFit() {}

    /** The argument is where the plot goes. */
    public static void main(String[] args) throws IOException {
        for (String chip : CHIPS) {
            System.out.println("# " + chip);
            constants(chip).forEach((key, value) -> System.out.println(Human.format("%s = %.4g", key, value)));
            System.out.println();
        }
        System.out.println(ExtrapolationTrials.text());
        Files.writeString(Path.of(args[0]), ChipPlot.svg());
    }

    /** The chip's fitted settings. */
    static Map<String, Double> constants(String chip) {
        double[] curve = curve(chip);
        Map<String, Double> settings = new LinkedHashMap<>();
        List<String> keys = List.of(
                "rber_fresh", "rber_cycle_scale", "rber_cycle_exponent", "rber_age_scale", "retention_exponent");
        IntStream.range(0, keys.size()).forEach(index -> settings.put(keys.get(index), curve[index]));
        settings.put("activation_ev", activation(chip.equals("qlc") ? "tlc-fg" : chip));
        settings.put("default_voltage_ratio", defaultRatio(chip));
        double[] retry = chip.equals("tlc-ct") ? measuredRetries() : assumedRetries(chip);
        settings.put("retry_scale", retry[0]);
        settings.put("retry_onset_rber", retry[1]);
        return settings;
    }

    /** The constants are the floor, then the scale and the exponent of cycles, then those of age. */
    static double powers(double[] constants, double cycles, double days) {
        return constants[0]
                * (1 + constants[1] * Math.pow(cycles / 1000, constants[2]))
                * (1 + constants[3] * Math.pow(days, constants[4]));
    }

    /** QLC was measured at one age, so it takes the growth with age of the floating-gate TLC chip. */
    static double[] curve(String chip) {
        List<Measurement> points = fitted(chip, Quantity.RBER);
        if (!chip.equals("qlc")) {
            return LeastSquares.fit(
                    (c, point) -> powers(c, point.cycles(), point.days()), points, 1e-5, 1, 0.5, 1, 0.4);
        }
        double[] lender = curve("tlc-fg");
        UnaryOperator<double[]> whole = own -> new double[] {own[0], own[1], own[2], lender[3], lender[4]};
        return whole.apply(LeastSquares.fit(
                (c, point) -> powers(whole.apply(c), point.cycles(), point.days()), points, 1e-4, 1, 0.5));
    }

    static List<Measurement> all(String chip, Quantity quantity) {
        return Measurement.of(quantity).stream()
                .filter(point -> point.chip().equals(chip))
                .toList();
    }

    static List<Measurement> fitted(String chip, Quantity quantity) {
        return all(chip, quantity).stream().filter(Measurement::fitted).toList();
    }

    static double heated(double[] curve, double electronVolts, Measurement point) {
        double speed =
                Math.exp(electronVolts / BOLTZMANN_EV_PER_KELVIN * (1 / 298.15 - 1 / (273.15 + point.celsius())));
        return powers(curve, point.cycles(), point.days() * speed);
    }

    private static double activation(String chip) {
        double[] curve = curve(chip);
        return LeastSquares.fit((c, point) -> heated(curve, c[0], point), fitted(chip, Quantity.BAKED), 1.1)[0];
    }

    private static double defaultRatio(String chip) {
        double[] curve = curve(chip);
        return LeastSquares.fit(
                (c, point) -> c[0] * powers(curve, point.cycles(), point.days()), fitted(chip, Quantity.DEFAULT), 2)[0];
    }

    private static double[] measuredRetries() {
        double[] curve = curve("tlc-ct");
        double electronVolts = activation("tlc-ct");
        return LeastSquares.fit(
                (c, point) -> c[0] * (Math.sqrt(heated(curve, electronVolts, point) / c[1]) - 1),
                fitted("tlc-ct", Quantity.STEPS),
                10,
                1e-4);
    }

    /** A new chip needs no step, and at 1,000 cycles and a year each step gains the factor that it does on tlc-ct. */
    private static double[] assumedRetries(String chip) {
        double[] known = measuredRetries();
        double knownSteps = known[0] * (Math.sqrt(powers(curve("tlc-ct"), 1000, 365) / known[1]) - 1);
        double steps = knownSteps * Math.log(defaultRatio(chip)) / Math.log(defaultRatio("tlc-ct"));
        double[] curve = curve(chip);
        return new double[] {steps / (Math.sqrt(powers(curve, 1000, 365) / curve[0]) - 1), curve[0]};
    }
}
