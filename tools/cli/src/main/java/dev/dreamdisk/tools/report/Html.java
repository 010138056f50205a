package dev.dreamdisk.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Overwrite;
import dev.dreamdisk.tools.text.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Pieces of a page. Arguments called {@code markup} go in as they are, and all others are escaped. */
public final class Html {
    private static final String DOCTYPE = "<!doctype html>";

    /** How the pages of every release begin. */
    private static final Pattern OWN_PAGE = Pattern.compile(
            "<!doctype html>\n<html lang=\"en\"><head>(<meta [^<]*+){3}<title>[^<]* - dreamdisk</title><style>");

    /** On a phone, each row of a table with more columns becomes a card of headings and values. */
    private static final int PHONE_COLUMNS = 3;

    private Html() {}

    /** Refuses to let a page take the place of anything but another of ours. */
    public static void requireReplaceable(Path file) throws IOException {
        Overwrite.requireLike(file, OWN_PAGE, "a report");
    }

    public static String escape(String text) {
        return Human.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    static String page(String title, String markup) {
        return DOCTYPE
                + "\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
                + tag("title", title + " - dreamdisk") + "<style>\n" + style() + "</style></head>\n<body><main>\n"
                + markup
                + "<footer>Made by dreamdisk. Every figure comes from its model of flash, not from a real drive.</footer></main></body></html>\n";
    }

    static String tag(String name, String text) {
        return "<" + name + ">" + escape(text) + "</" + name + ">";
    }

    static String section(String heading, String caption, String markup, boolean wide) {
        return "<section" + (wide ? " class=\"wide\">" : ">") + tag("h2", heading)
                + (caption.isEmpty() ? "" : tag("p", caption)) + markup + "</section>\n";
    }

    static String table(TextTable table) {
        List<String> headings = table.rows().get(0);
        StringBuilder markup = new StringBuilder("<div class=\"scroll\"><table")
                .append(headings.size() > PHONE_COLUMNS ? " class=\"cards\">" : ">")
                .append(headings.stream()
                        .map(text -> tag("th", text))
                        .collect(Collectors.joining("", "<tr>", "</tr>")));
        for (List<String> row : table.rows().subList(1, table.rows().size())) {
            markup.append(IntStream.range(0, row.size())
                    .mapToObj(column -> "<td data-heading=\"" + escape(headings.get(column)) + "\">"
                            + escape(row.get(column)) + "</td>")
                    .collect(Collectors.joining("", "<tr>", "</tr>")));
        }
        return markup + "</table></div>";
    }

    static String list(List<String> items) {
        return items.stream().map(item -> tag("li", item)).collect(Collectors.joining("", "<ul>", "</ul>"));
    }

    /** One row of a bar chart, with {@code share} from 0 to 1. */
    static String bar(String label, double share, String value) {
        return "<div class=\"bar\">" + tag("span", label)
                + Human.format("<div><i style=\"width:%.1f%%\"></i></div>", 100 * Math.min(1, share)) + tag("b", value)
                + "</div>";
    }

    static String settings(Settings settings) {
        return settings(settings.asMap());
    }

    static String settings(Map<String, String> settings) {
        return settings.entrySet().stream()
                .map(entry -> "<div>" + tag("dt", entry.getKey()) + tag("dd", entry.getValue()) + "</div>")
                .collect(Collectors.joining("", "<dl>", "</dl>"));
    }

    private static String style() {
        try (InputStream in = Objects.requireNonNull(Html.class.getResourceAsStream("report.css"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException broken) {
            throw new UncheckedIOException(broken);
        }
    }
}
