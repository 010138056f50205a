package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.Chip;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** One published figure of a real chip; measurements.txt has them all, with their sources. */
public record Measurement(
        String chip, Quantity quantity, int cycles, double days, double celsius, double value, boolean fitted) {
    /** What was measured. */
    public enum Quantity {
        RBER,
        BAKED,
        DEFAULT,
        STEPS
    }

    public static List<Measurement> of(Quantity quantity) {
        try (InputStream file = Objects.requireNonNull(Measurement.class.getResourceAsStream("measurements.txt"))) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> parse(line.split(" +", -1)))
                    .filter(point -> point.quantity == quantity)
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** What the built-in chip gives under the same conditions. */
    public double modelled() {
        Chip model = Settings.of(Map.of("chip", chip, "temperature", Double.toString(celsius)))
                .wearModel()
                .chip();
        double seconds = days * 86_400;
        double rber = model.rber(cycles, seconds, 0);
        return switch (quantity) {
            case RBER, BAKED -> rber;
            case DEFAULT -> model.detunedRber(rber, seconds, 1);
            case STEPS -> model.stepsToBestVoltage(rber);
        };
    }

    /** The factor, 1 or more, by which the model is off. */
    public double miss() {
        return Math.exp(Math.abs(Math.log(modelled() / value)));
    }

    private static Measurement parse(String[] words) {
        return new Measurement(
                words[0],
                Quantity.valueOf(words[1].toUpperCase(Locale.ROOT)),
                Integer.parseInt(words[2]),
                Double.parseDouble(words[3]),
                Double.parseDouble(words[4]),
                Double.parseDouble(words[5]),
                words[6].equals("fit"));
    }
}
