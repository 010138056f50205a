package dev.dreamdisk.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HtmlTest {
    @Test
    void textStaysTextWhereverItGoes() {
        String text = "<x a\"'&{{title}}\033";
        LineChart chart = new LineChart(LineChart.Axis.percent(text), LineChart.Axis.percent(text))
                .line(text, "first", List.of(50.0), x -> x, x -> x)
                .dot(text, 0, 0);
        chart.lead(text);
        String page = Html.page(
                text,
                new Header("good", text, text, text, List.of(text), List.of(new Header.Tile(text, text))),
                List.of(Section.wide(
                        text,
                        text,
                        Widget.table(new TextTable(1).row(text).row(text)),
                        Widget.list(List.of(text)),
                        Widget.bars(List.of(new Widget.Bar(text, 0.5, text))),
                        Widget.settings(Map.of(text, text)),
                        chart.widget())));
        assertThat(page)
                .contains("<li>&lt;x a&quot;&#39;&amp;{{title}}?</li>", "width:50.0%", "212.0,109.0")
                .doesNotContain("<x", "x a\"", "\033");
    }
}
