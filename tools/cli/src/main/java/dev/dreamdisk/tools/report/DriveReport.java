package dev.dreamdisk.tools.report;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.report.Header.Tile;
import dev.dreamdisk.tools.report.Widget.Bar;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.view.DriveKind;
import dev.dreamdisk.tools.view.EndOfLifeText;
import dev.dreamdisk.tools.view.ForecastText;
import dev.dreamdisk.tools.view.Health;
import dev.dreamdisk.tools.view.HeatMap;
import dev.dreamdisk.tools.view.WearText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of {@code dreamdisk report}. */
public final class DriveReport {
    private static final int HEAT_STEPS = 8;

    private record HeatRow(String label, List<HeatCell> cells) {}

    private record HeatCell(String look, int block, String life, String cycles) {}

    private final String name;
    private final DriveStatus status;
    private final DerivedStats figures;
    private final ForecastText forecast;

    public DriveReport(String name, DriveStatus status, boolean sinceMark, Forecast forecast) {
        this.name = name;
        this.status = status;
        this.forecast = new ForecastText(forecast);
        figures = DerivedStats.of(status, sinceMark);
    }

    public String html() {
        return page(List.of());
    }

    /** The page, with the plots of the replay that made the drive. */
    public String html(RunResult replay) {
        return page(new RunPlots(List.of(replay)).sections());
    }

    private String page(List<Section> plots) {
        List<Section> sections = new ArrayList<>(List.of(heatMap(), programmed()));
        if (status.filesystem() != null) {
            sections.add(1, filesystem(status.filesystem()));
        }
        sections.addAll(plots);
        sections.addAll(List.of(history(), levels(), gaps(), errorCurve(), forecastSection()));
        sections.add(
                Section.wide("Settings", "", Widget.settings(status.settings().asMap())));
        return Html.page(name, header(), sections);
    }

    private Header header() {
        Health health = Health.of(status);
        String future = forecast.predictsLife() ? " " + forecast.verdict() : "";
        return new Header(
                Human.word(health),
                name + ": " + WearText.describe(status.settings()),
                "Health " + health.label() + ": " + Human.percent(status.lifeUsed()) + " of its life is used." + future,
                "It is " + DriveKind.of(status.settings()) + ". Its chip is " + WearText.chip(status.settings()) + ". "
                        + EndOfLifeText.of(status) + ".",
                List.of(),
                tiles());
    }

    private List<Tile> tiles() {
        double retrySteps = figures.count(Counter.RETRY_STEPS) / Math.max(1, figures.count(Counter.PAGE_SENSES));
        return List.of(
                new Tile(Human.bytes(figures.count(Counter.HOST_BYTES_WRITTEN)), "written by the host"),
                new Tile(Human.format("%.2f", figures.amplification()), "write amplification"),
                new Tile(Human.percent(figures.compression()), "size after compression"),
                figures.papers()
                        .map(papers -> new Tile(
                                Human.format("%.2f", figures.meanDamage()),
                                Human.format("damage a cell; uncoded %.2f", papers.randomDamage())))
                        .orElseGet(() -> new Tile(Human.format("%.2f", retrySteps), "retry steps a page read")),
                new Tile(Human.count(status.wear().peCycles().mean()), "mean P/E cycles"),
                new Tile(Human.count(figures.count(Counter.UNCORRECTABLE)), "uncorrectable pages"));
    }

    private Section heatMap() {
        HeatMap map = HeatMap.of(status.blocks(), status.geometry().channels(), 96, Integer.MAX_VALUE);
        List<HeatRow> rows = map.rows().stream()
                .map(row -> new HeatRow(
                        row.label(),
                        row.cells().stream().map(block -> cell(map, block)).toList()))
                .toList();
        return Section.wide(
                "Blocks",
                "How much of its life each block has used"
                        + (map.blocksPerCell() > 1
                                ? "; a cell is the worst of " + map.blocksPerCell() + " blocks."
                                : ".")
                        + map.unevenness().map(sentence -> " " + sentence + ".").orElse(""),
                new Widget(
                        "heatMap",
                        Map.of(
                                "rows", rows,
                                "columns", rows.get(0).cells().size(),
                                "steps", IntStream.range(0, HEAT_STEPS).boxed().toList(),
                                "uneven", map.unevenness().isPresent())));
    }

    private static HeatCell cell(HeatMap map, BlockInfo block) {
        String look = block.state() == BlockInfo.State.RETIRED
                ? "retired"
                : "h" + HeatMap.step(block, HEAT_STEPS) + (map.isAhead(block) ? " ahead" : "");
        return new HeatCell(
                look, block.index(), Human.percent(block.lifeUsed()), Human.number(block.effectiveCycles()));
    }

    private Section history() {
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
        return Section.narrow(
                "Wear over time",
                figures.papers().isPresent()
                        ? "The space between the lines is what compression and level coding saved together."
                        : "On this chip every program is one cycle.",
                chart.widget());
    }

    private Section filesystem(String type) {
        double written = Math.max(1, figures.count(Counter.HOST_BYTES_WRITTEN));
        List<Bar> bars = Stream.of(Counter.JOURNAL_BYTES, Counter.METADATA_BYTES, Counter.DATA_BYTES)
                .map(part -> new Bar(
                        part.key().replace("_bytes", ""),
                        figures.count(part) / written,
                        Human.bytes(figures.count(part))))
                .toList();
        return Section.wide(
                "What the host wrote",
                "The filesystem is " + type
                        + ". Metadata that has no fixed place, such as directories, counts as data.",
                Widget.bars(bars));
    }

    private Section programmed() {
        List<Bar> bars = figures.programmedBytes().entrySet().stream()
                .map(cause -> new Bar(cause.getKey(), figures.programmedShare(cause.getValue()), Human.bytes((double)
                        cause.getValue())))
                .toList();
        return Section.wide(
                "Where the programmed bytes went",
                Human.format(
                        "%s in all, which is %.2f times what the host wrote.",
                        Human.bytes(figures.count(Counter.BYTES_PROGRAMMED)), figures.totalAmplification()),
                Widget.bars(bars));
    }

    private Section levels() {
        List<Bar> bars = IntStream.range(0, figures.levelNames().size())
                .mapToObj(level -> new Bar(
                        figures.levelNames().get(level)
                                + figures.papers()
                                        .map(papers -> ", damage "
                                                + Human.number(papers.physics()
                                                        .levelDamage()
                                                        .get(level)))
                                        .orElse(""),
                        figures.levelShares().get(level),
                        Human.percent(figures.levelShares().get(level))))
                .toList();
        return Section.narrow(
                "Voltage levels",
                "The share of programmed cells at each level. A conventional drive uses all alike.",
                Widget.bars(bars));
    }

    private Section gaps() {
        List<Double> shares = figures.gapShares();
        List<Bar> bars = IntStream.range(0, shares.size())
                .mapToObj(bucket -> new Bar(
                        DerivedStats.GAP_LABELS.get(bucket), shares.get(bucket), Human.percent(shares.get(bucket))))
                .toList();
        return Section.narrow(
                "Recovery gaps", "The rest between one program of a wordline and the next.", Widget.bars(bars));
    }

    private Section errorCurve() {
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
        return Section.narrow(
                "Raw bit errors",
                "Retention and read disturb lift a drive above the curve of wear. A block retires by its worst page.",
                chart.widget());
    }

    private Section forecastSection() {
        return !forecast.predictsLife()
                ? Section.wide("Forecast", forecast.lead())
                : Section.wide(
                        "Forecast",
                        forecast.lead(),
                        Widget.table(forecast.table()),
                        Widget.list(forecast.assumptions()));
    }
}
