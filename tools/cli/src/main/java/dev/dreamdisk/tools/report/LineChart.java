package dev.dreamdisk.tools.report;

import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A chart of lines, laid out for {@code chart.mustache}. */
final class LineChart {
    /** An axis from {@code low} to {@code high}, marked at {@code ticks}. */
    record Axis(
            String title,
            double low,
            double high,
            boolean logarithmic,
            List<Double> ticks,
            DoubleFunction<String> style) {
        /** From 0 to a round number at or above {@code most}. */
        static Axis linear(String title, double most) {
            double size = most > 0 ? most : 1;
            double decade = Math.pow(10, Math.floor(Math.log10(size / 4)));
            double step = DoubleStream.of(1, 2, 5, 10)
                    .map(factor -> factor * decade)
                    .filter(candidate -> 4.999 * candidate >= size)
                    .findFirst()
                    .orElse(size);
            int steps = (int) Math.ceil(size / step);
            return new Axis(
                    title,
                    0,
                    steps * step,
                    false,
                    IntStream.rangeClosed(0, steps).mapToObj(i -> i * step).toList(),
                    value -> Human.count(value).replaceFirst("(\\.\\d*?[1-9])0+$", "$1"));
        }

        /** For values in seconds, up to the last, and marked in the unit that suits. */
        static Axis time(String title, double mostSeconds) {
            double unit = mostSeconds < 1 ? 1e-3 : mostSeconds < 7200 ? 1 : mostSeconds < 4 * 86_400 ? 3600 : 86_400;
            Axis marked = linear(
                    title + ", " + (unit < 1 ? "ms" : unit == 1 ? "seconds" : unit == 3600 ? "hours" : "days"),
                    mostSeconds / unit);
            double high = mostSeconds > 0 ? mostSeconds : marked.high * unit;
            return new Axis(
                    marked.title,
                    0,
                    high,
                    false,
                    marked.ticks.stream()
                            .map(tick -> tick * unit)
                            .filter(tick -> tick <= high)
                            .toList(),
                    seconds -> marked.style.apply(Math.rint(1e6 * seconds / unit) / 1e6));
        }

        static Axis percent(String title) {
            return new Axis(
                    title, 0, 100, false, List.of(0.0, 25.0, 50.0, 75.0, 100.0), value -> Human.number(value) + "%");
        }

        static Axis decades(String title, double least, double most, DoubleFunction<String> style) {
            int first = (int) Math.floor(Math.log10(least));
            int last = Math.max(first + 1, (int) Math.ceil(Math.log10(most)));
            int stride = 1 + (last - first) / 6;
            return new Axis(
                    title,
                    Math.pow(10, first),
                    Math.pow(10, last),
                    true,
                    IntStream.iterate(last, power -> power >= first, power -> power - stride)
                            .mapToObj(power -> Math.pow(10, power))
                            .toList(),
                    style);
        }

        double share(double value) {
            double within = Math.max(low, Math.min(high, value));
            return logarithmic ? Math.log(within / low) / Math.log(high / low) : (within - low) / (high - low);
        }
    }

    private record Position(double x, double y) {}

    private record Line(String label, String look, List<Position> points) {}

    private record Dot(String label, double x, double y) {}

    private record Tick(String label, double at) {}

    private static final int LEFT = 52;
    private static final int TOP = 24;
    private static final int WIDTH = 320;
    private static final int HEIGHT = 170;

    private final Axis across;
    private final Axis up;
    private final List<Line> lines = new ArrayList<>();
    private final List<Dot> dots = new ArrayList<>();
    private String lead = "";

    LineChart(Axis across, Axis up) {
        this.across = across;
        this.up = up;
    }

    /** {@code look} is a class of the style sheet. */
    <T> LineChart line(String label, String look, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
        // One point would draw nothing, and two in one place draw a dot.
        List<T> drawn = items.size() == 1 ? Collections.nCopies(2, items.get(0)) : items;
        List<Position> points = drawn.stream()
                .map(item -> new Position(x(x.applyAsDouble(item)), y(y.applyAsDouble(item))))
                .toList();
        lines.add(new Line(label, look, points));
        return this;
    }

    /** Words ahead of the legend's entries. */
    void lead(String text) {
        lead = text;
    }

    LineChart dot(String label, double x, double y) {
        dots.add(new Dot(label, x(x), y(y)));
        return this;
    }

    Widget widget() {
        return new Widget(
                "chart",
                Map.of(
                        "up",
                        up.title,
                        "across",
                        across.title,
                        "upTicks",
                        ticks(up, this::y),
                        "acrossTicks",
                        ticks(across, this::x),
                        "lines",
                        lines,
                        "dots",
                        dots,
                        "lead",
                        lead));
    }

    private static List<Tick> ticks(Axis axis, DoubleUnaryOperator place) {
        return axis.ticks.stream()
                .map(tick -> new Tick(axis.style.apply(tick), place.applyAsDouble(tick)))
                .toList();
    }

    private double x(double value) {
        return LEFT + WIDTH * across.share(value);
    }

    private double y(double value) {
        return TOP + HEIGHT * (1 - up.share(value));
    }
}
