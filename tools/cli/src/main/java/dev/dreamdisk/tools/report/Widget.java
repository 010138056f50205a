package dev.dreamdisk.tools.report;

import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A table, chart or the like in a {@link Section}: the values for the part of {@code page.mustache} named {@code kind}. */
record Widget(String kind, Map<String, Object> values) {
    /** On a phone, each row of a table with more columns becomes a card of headings and values. */
    private static final int PHONE_COLUMNS = 3;

    /** One row of a bar chart, with {@code share} from 0 to 1. */
    record Bar(String label, double share, String value) {
        double percent() {
            return 100 * Math.min(1, share);
        }
    }

    private record LabelledText(String heading, String text) {}

    static Widget table(TextTable table) {
        List<String> headings = table.rows().get(0);
        List<List<LabelledText>> rows = table.rows().stream()
                .skip(1)
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> new LabelledText(headings.get(column), row.get(column)))
                        .toList())
                .toList();
        return new Widget(
                "table", Map.of("cards", headings.size() > PHONE_COLUMNS, "headings", headings, "rows", rows));
    }

    static Widget list(List<String> items) {
        return new Widget("list", Map.of("items", items));
    }

    static Widget bars(List<Bar> bars) {
        return new Widget("bars", Map.of("rows", bars));
    }

    static Widget settings(Map<String, String> settings) {
        return new Widget(
                "settings",
                Map.of(
                        "rows",
                        settings.entrySet().stream()
                                .map(setting -> new LabelledText(setting.getKey(), setting.getValue()))
                                .toList()));
    }

    /** Mustache cannot compare, so it chooses by which name is there. */
    Map<String, Object> byKind() {
        return Map.of(kind, values);
    }
}
