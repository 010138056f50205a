package dev.dreamdisk.tools.report;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.figures.Figures;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.inspect.EndOfLifeText;
import dev.dreamdisk.tools.inspect.ForecastText;
import dev.dreamdisk.tools.inspect.Health;
import dev.dreamdisk.tools.inspect.HeatMap;
import dev.dreamdisk.tools.inspect.WearText;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The page of {@code dreamdisk report}. */
public final class DriveReport {
    private static final int HEAT_STEPS = 8;

    private final String name;
    private final DriveStatus status;
    private final Figures figures;
    private final ForecastText forecast;

    public DriveReport(String name, DriveStatus status, boolean sinceMark, Forecast forecast) {
        this.name = name;
        this.status = status;
        this.forecast = new ForecastText(forecast);
        figures = Figures.of(status, sinceMark);
    }

    public String html() {
        return page("");
    }

    /** With the plots of the replay that made the drive. */
    public String html(RunResult replay) {
        return page(new RunPlots(List.of(replay)).markup());
    }

    private String page(String plotsMarkup) {
        return Html.page(
                name,
                verdict()
                        + heatMap()
                        + programmed()
                        + plotsMarkup
                        + history()
                        + levels()
                        + gaps()
                        + errorCurve()
                        + outlook()
                        + Html.section("Settings", "", Html.settings(status.settings()), true));
    }

    private String verdict() {
        Health health = Health.of(status);
        String future = forecast.predictsLife() ? " " + forecast.verdict() : "";
        return "<header class=\"wide " + Json.word(health) + "\">"
                + Html.tag("p", name + ": " + WearText.describe(status.settings()))
                + Html.tag(
                        "h1",
                        "Health " + health.label() + ": " + Human.percent(status.lifeUsed()) + " of its life is used."
                                + future)
                + Html.tag(
                        "p",
                        "It is " + DriveKind.of(status.settings()) + ". Its chip is " + WearText.chip(status.settings())
                                + ". " + EndOfLifeText.of(status) + ".")
                + "<div class=\"tiles\">"
                + tile(Human.bytes(figures.count(Counter.HOST_BYTES_WRITTEN)), "written by the host")
                + tile(Human.format("%.2f", figures.amplification()), "write amplification")
                + tile(Human.percent(figures.compression()), "size after compression")
                + figures.papers()
                        .map(papers -> tile(
                                Human.format("%.2f", figures.meanDamage()),
                                Human.format("damage a cell; uncoded %.2f", papers.randomDamage())))
                        .orElseGet(() -> tile(
                                Human.format(
                                        "%.2f",
                                        figures.count(Counter.RETRY_STEPS)
                                                / Math.max(1, figures.count(Counter.PAGE_SENSES))),
                                "retry steps a page read"))
                + tile(Human.count(status.wear().peCycles().mean()), "mean P/E cycles")
                + tile(Human.count(figures.count(Counter.UNCORRECTABLE)), "uncorrectable pages") + "</div></header>\n";
    }

    private static String tile(String value, String label) {
        return "<div>" + Html.tag("b", value) + Html.escape(label) + "</div>";
    }

    private String heatMap() {
        HeatMap map = HeatMap.of(status.blocks(), status.geometry().channels(), 96, Integer.MAX_VALUE);
        int columns = map.rows().get(0).cells().size();
        StringBuilder markup = new StringBuilder();
        for (HeatMap.Row row : map.rows()) {
            markup.append("<div class=\"heat\">")
                    .append(Html.tag("span", row.label()))
                    .append("<div style=\"grid-template-columns:repeat(")
                    .append(columns)
                    .append(",1fr)\">");
            for (BlockInfo block : row.cells()) {
                markup.append(Human.format(
                        "<i class=\"%s\" title=\"block %d: %s of its life, %s effective cycles\"></i>",
                        block.state() == BlockInfo.State.RETIRED
                                ? "retired"
                                : "h" + HeatMap.step(block, HEAT_STEPS) + (map.isAhead(block) ? " ahead" : ""),
                        block.index(),
                        Html.escape(Human.percent(block.lifeUsed())),
                        Human.number(block.effectiveCycles())));
            }
            markup.append("</div></div>");
        }
        markup.append("<p class=\"legend\"><span>new ");
        IntStream.range(0, HEAT_STEPS)
                .forEach(step -> markup.append("<i class=\"cell h").append(step).append("\"></i>"));
        markup.append(" worn out</span><span><i class=\"cell retired\"></i> retired</span>")
                .append(
                        map.unevenness().isPresent()
                                ? "<span><i class=\"cell h0 ahead\"></i> far ahead</span></p>"
                                : "</p>");
        return Html.section(
                "Blocks",
                "How much of its life each block has used"
                        + (map.blocksPerCell() > 1
                                ? "; a cell is the worst of " + map.blocksPerCell() + " blocks."
                                : ".")
                        + map.unevenness().map(sentence -> " " + sentence + ".").orElse(""),
                markup.toString(),
                true);
    }

    private String history() {
        WearSummary wear = status.wear();
        double now = status.total().seconds();
        List<HistorySample> samples = new ArrayList<>(List.of(new HistorySample(0, 0, 0, 0, 0, 0, 0)));
        samples.addAll(status.history());
        samples.add(new HistorySample(
                now, 0, 0, wear.peCycles().mean(), wear.effectiveCycles().mean(), wear.lifeUsed(), 0));
        LineChart chart = new LineChart(
                        LineChart.Axis.time("device time", now),
                        LineChart.Axis.linear(
                                "mean cycles",
                                Math.max(
                                        wear.peCycles().mean(),
                                        wear.effectiveCycles().mean())))
                .line("P/E cycles", "second", samples, HistorySample::seconds, HistorySample::peCycles)
                .line("effective cycles", "first", samples, HistorySample::seconds, HistorySample::effectiveCycles);
        return Html.section(
                "Wear over time",
                figures.papers().isPresent()
                        ? "The space between the lines is what compression and level coding saved together."
                        : "On this chip every program is one cycle.",
                chart.markup(),
                false);
    }

    private String programmed() {
        String bars = figures.programmedBytes().entrySet().stream()
                .map(cause -> Html.bar(cause.getKey(), figures.programmedShare(cause.getValue()), Human.bytes((double)
                        cause.getValue())))
                .collect(Collectors.joining());
        return Html.section(
                "Where the programmed bytes went",
                Human.format(
                        "%s in all, which is %.2f times what the host wrote.",
                        Human.bytes(figures.count(Counter.BYTES_PROGRAMMED)), figures.totalAmplification()),
                bars,
                true);
    }

    private String levels() {
        String bars = IntStream.range(0, figures.levelNames().size())
                .mapToObj(level -> Html.bar(
                        figures.levelNames().get(level)
                                + figures.papers()
                                        .map(papers -> ", damage "
                                                + Human.number(papers.physics()
                                                        .levelDamage()
                                                        .get(level)))
                                        .orElse(""),
                        figures.levelShares().get(level),
                        Human.percent(figures.levelShares().get(level))))
                .collect(Collectors.joining());
        return Html.section(
                "Voltage levels",
                "The share of programmed cells at each level. A conventional drive uses all alike.",
                bars,
                false);
    }

    private String gaps() {
        List<Double> shares = figures.gapShares();
        String bars = IntStream.range(0, shares.size())
                .mapToObj(bucket ->
                        Html.bar(Figures.GAP_LABELS.get(bucket), shares.get(bucket), Human.percent(shares.get(bucket))))
                .collect(Collectors.joining());
        return Html.section("Recovery gaps", "The rest between one program of a wordline and the next.", bars, false);
    }

    private String errorCurve() {
        WearModel model = status.model();
        Chip chip = model.chip();
        double cycles = chip.unrestedCycles(
                status.wear().effectiveCycles().mean(),
                status.wear().recoveryGapSeconds().mean());
        LineChart.Axis across = LineChart.Axis.decades(
                "unrested cycles",
                Math.min(model.limitCycles() / 1000, Math.max(0.01, cycles)),
                Math.max(2 * model.limitCycles(), cycles),
                Human::count);
        LineChart.Axis up = LineChart.Axis.decades(
                "RBER",
                chip.wearRber(across.low()),
                Math.max(
                        Math.max(model.rberLimit(), chip.rber(across.high(), WearModel.SECONDS_PER_YEAR, 0)),
                        status.wear().rber().mean()),
                value -> Human.scientific(value).replace(".0", ""));
        List<Double> points = IntStream.rangeClosed(0, 60)
                .mapToObj(step -> across.low() * Math.pow(across.high() / across.low(), step / 60.0))
                .toList();
        LineChart chart = new LineChart(across, up)
                .line("from wear", "first", points, x -> x, chip::wearRber)
                .line("a year later", "second", points, x -> x, x -> chip.rber(x, WearModel.SECONDS_PER_YEAR, 0))
                .line("ECC limit", "limit", points, x -> x, x -> model.rberLimit())
                .dot(
                        "this drive, " + Human.scientific(status.wear().rber().mean()),
                        cycles,
                        status.wear().rber().mean());
        return Html.section(
                "Raw bit errors",
                "Retention and read disturb lift a drive above the curve of wear. A block retires by its worst page.",
                chart.markup(),
                false);
    }

    private String outlook() {
        return !forecast.predictsLife()
                ? Html.section("Forecast", forecast.lead(), "", true)
                : Html.section(
                        "Forecast",
                        forecast.lead(),
                        Html.table(forecast.table()) + Html.list(forecast.assumptions()),
                        true);
    }
}
