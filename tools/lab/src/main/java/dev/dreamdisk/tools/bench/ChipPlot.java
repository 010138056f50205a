package dev.dreamdisk.tools.bench;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.tools.reproduce.Measurement;
import dev.dreamdisk.tools.reproduce.Measurement.Quantity;
import dev.dreamdisk.tools.text.Human;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The product's chips as lines and the measurements as dots, by age and by cycles, in SVG. */
final class ChipPlot {
    private static final Map<String, String> COLOURS =
            Map.of("tlc-ct", "#1f6fc5", "tlc-fg", "#1a7f4b", "qlc", "#b3541e", "mlc", "#8a93a3");
    private static final int WIDTH = 320;
    private static final int BASE = 310;

    private ChipPlot() {}

    static String svg() {
        StringBuilder svg = new StringBuilder("""
                <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 355" font-family="sans-serif" font-size="11">
                <rect width="100%" height="100%" fill="#fff"/>
                """);
        svg.append(text(
                8,
                16,
                "start",
                "#000",
                "RBER at 25 °C. Lines are the model; full dots were fitted, and hollow ones predicted."));
        panel(svg, 45, true);
        panel(svg, 430, false);
        return svg + "</svg>\n";
    }

    private static void panel(StringBuilder svg, int left, boolean byAge) {
        for (int power = -5; power <= -2; power++) {
            double y = y(Math.pow(10, power));
            svg.append(Human.format("<path d=\"M%d %.1fh%d\" stroke=\"#dde1e7\"/>", left, y, WIDTH))
                    .append(text(left - 5, y + 4, "end", "#000", "1e" + power));
        }
        for (int tick : byAge ? new int[] {0, 1, 7, 28, 86, 365, 1000} : new int[] {0, 1000, 2000, 3000, 4000, 5000}) {
            svg.append(text(left + x(tick, byAge), BASE + 16, "middle", "#000", Human.number(tick)));
        }
        svg.append(text(
                left + WIDTH / 2.0,
                BASE + 34,
                "middle",
                "#000",
                byAge ? "days, at 1,000 cycles" : "P/E cycles, after a year"));
        int legend = 0;
        for (String name : List.of("qlc", "tlc-ct", "tlc-fg", "mlc")) {
            Chip chip = Settings.of(Map.of("chip", name, "temperature", "25"))
                    .wearModel()
                    .chip();
            String colour = Objects.requireNonNull(COLOURS.get(name));
            svg.append(
                    text(left + 80 * legend++, 36, "start", colour, name.equals("mlc") ? "mlc (the papers')" : name));
            svg.append("<polyline fill=\"none\" stroke-width=\"1.5\" stroke=\"" + colour + "\" points=\"");
            for (int step = 0; step <= 60; step++) {
                double at = byAge ? Math.pow(1001, step / 60.0) - 1 : 5000 * Math.pow(step / 60.0, 2);
                double rber = byAge ? chip.rber(1000, at * 86_400, 0) : chip.rber(at, 365 * 86_400, 0);
                svg.append(rber < 1e-5 ? "" : Human.format("%.1f,%.1f ", left + x(at, byAge), y(rber)));
            }
            svg.append("\"/>\n");
            for (Measurement point : ChipFit.all(name, Quantity.RBER)) {
                if (byAge ? point.cycles() == 1000 : point.days() == 365) {
                    svg.append(Human.format(
                            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" stroke=\"%s\" fill=\"%s\"/>%n",
                            left + x(byAge ? point.days() : point.cycles(), byAge),
                            y(point.value()),
                            colour,
                            point.fitted() ? colour : "#fff"));
                }
            }
        }
    }

    private static double x(double value, boolean byAge) {
        return WIDTH * (byAge ? Math.log1p(value) / Math.log(1001) : value / 5000);
    }

    private static double y(double rber) {
        return BASE - 82 * (Math.log10(rber) + 5);
    }

    private static String text(double x, double y, String anchor, String colour, String text) {
        return Human.format(
                "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\" fill=\"%s\">%s</text>%n", x, y, anchor, colour, text);
    }
}
