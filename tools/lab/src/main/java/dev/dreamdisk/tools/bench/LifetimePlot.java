package dev.dreamdisk.tools.bench;

import dev.dreamdisk.tools.text.Human;
import java.util.List;
import java.util.Map;

/** A group of bars for each workload, in SVG. */
final class LifetimePlot {
    private static final List<String> COLOURS =
            List.of("#8a93a3", "#c9a227", "#3d4654", "#62a8f5", "#1f6fc5", "#7b52ab", "#4cc38a", "#d9734e", "#1a7f4b");
    private static final int BASE = 300;
    private static final int GROUP = 84;

    private LifetimePlot() {}

    static String svg(List<String> series, Map<String, List<Double>> rows) {
        int top = (int) Math.ceil(rows.values().stream()
                .flatMap(List::stream)
                .max(Double::compare)
                .orElseThrow());
        double scale = 240.0 / top;
        int width = 50 + GROUP * rows.size();
        StringBuilder svg = new StringBuilder(Human.format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d 345\" font-family=\"sans-serif\" font-size=\"11\">%n",
                width));
        svg.append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n")
                .append(text(8, 18, "start", "Modelled life, as a multiple of plain's"));
        for (int tick = 0; tick <= top; tick++) {
            svg.append(Human.format("<path d=\"M36 %.1fH%d\" stroke=\"#dde1e7\"/>", BASE - tick * scale, width))
                    .append(text(30, BASE + 4 - tick * scale, "end", tick + "x"));
        }
        for (int index = 0; index < series.size(); index++) {
            svg.append(bar(40 + 95 * index, 41, 10, index))
                    .append(text(52 + 95 * index, 40, "start", series.get(index)));
        }
        int left = 44;
        for (Map.Entry<String, List<Double>> row : rows.entrySet()) {
            for (int index = 0; index < series.size(); index++) {
                svg.append(bar(left + 8 * index, BASE, row.getValue().get(index) * scale, index));
            }
            String[] words = row.getKey().split(", ", -1);
            for (int line = 0; line < words.length; line++) {
                svg.append(text(left + 36, BASE + 16 + 14 * line, "middle", words[line]));
            }
            left += GROUP;
        }
        return svg + "</svg>\n";
    }

    private static String bar(int x, int base, double height, int index) {
        return Human.format(
                "<rect x=\"%d\" y=\"%.1f\" width=\"7\" height=\"%.1f\" fill=\"%s\"/>",
                x, base - height, height, COLOURS.get(index));
    }

    private static String text(double x, double y, String anchor, String text) {
        return Human.format("<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\">%s</text>%n", x, y, anchor, text);
    }
}
