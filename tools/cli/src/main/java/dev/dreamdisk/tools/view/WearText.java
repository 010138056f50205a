package dev.dreamdisk.tools.view;

import static dev.dreamdisk.tools.text.Human.bytes;
import static dev.dreamdisk.tools.text.Human.count;
import static dev.dreamdisk.tools.text.Human.duration;
import static dev.dreamdisk.tools.text.Human.format;
import static dev.dreamdisk.tools.text.Human.number;
import static dev.dreamdisk.tools.text.Human.percent;
import static dev.dreamdisk.tools.text.Human.scientific;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.SlcStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.serve.FaultText;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Terminal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The screen of {@code wear}, in 80 columns. */
public final class WearText {
    private static final int LABEL_WIDTH = 11;
    private static final List<String> HEAT_COLOURS =
            List.of("38;5;25", "38;5;31", "38;5;37", "38;5;71", "38;5;142", "38;5;214", "38;5;202", "38;5;160");

    /** What fits a terminal, and whether parts were left out for that. */
    public record Screen(String text, boolean cut) {}

    private final String name;
    private final DriveStatus status;
    private final String verdict;
    private final boolean sinceMark;
    private final DerivedStats figures;
    private final Terminal terminal;
    private final HeatMap blocks;

    public WearText(String name, DriveStatus status, boolean sinceMark, Terminal terminal) {
        verdict = new ForecastText(new Forecast(status, 0, 0)).verdict();
        this.name = name;
        this.status = status;
        this.sinceMark = sinceMark;
        this.terminal = terminal;
        figures = DerivedStats.of(status, sinceMark);
        blocks = HeatMap.of(status.blocks(), status.geometry().channels(), 80 - LABEL_WIDTH, Integer.MAX_VALUE);
    }

    public static String describe(Settings settings) {
        String compression = settings.compresses() ? " + " + settings.text(Setting.COMPRESSION) : "";
        return bytes((double) settings.bytes(Setting.SIZE)) + " "
                + settings.text(Setting.CELL).toUpperCase(Locale.ROOT)
                + (settings.hasMeasuredChip() ? " (" + settings.text(Setting.CHIP) + ")" : "")
                + ", " + settings.text(Setting.CODING)
                + compression
                + (settings.packsDensely() ? ", dense" : "") + ", PCM "
                + settings.text(Setting.PCM_MODE);
    }

    /** The chip's name, and what its errors rest on. */
    public static String chip(Settings settings) {
        return settings.text(Setting.CHIP) + ", " + ChipBasis.of(settings).label();
    }

    /** The few lines that end {@code serve --run}. */
    public String summary() {
        return headline() + drive() + line("Chip", chip(status.settings())) + life() + faults() + traffic() + damage();
    }

    public String screen() {
        return screen("", Integer.MAX_VALUE).text();
    }

    /**
     * The whole screen if it has at most {@code rows} lines, and otherwise its chief parts in that many.
     *
     * @param rates the line from {@link #rates}, or empty
     */
    public Screen screen(String rates, int rows) {
        String head = headline() + drive();
        String life = life();
        String traffic = rates + traffic();
        String errors = errors();
        String whole = head + line("Chip", chip(status.settings())) + life + faults() + counting() + "\n"
                + traffic + damage() + new LevelBars(figures, terminal).text(label("Levels")) + "\n"
                + wear() + gaps() + "\n" + errors + mediaAndTime() + "\n" + heatMap(blocks);
        if (whole.lines().count() <= rows) {
            return new Screen(whole, false);
        }
        int faults = status.faults().active().size();
        String chief = head
                + life
                + (faults == 0 ? "" : line("Injected", faults + " set; 'dreamdisk fault IMAGE --list' shows them"))
                + counting()
                + traffic
                + errors;
        int mapRows = rows - (int) (chief + legend(blocks.withRows(1))).lines().count();
        return new Screen(
                (chief + (mapRows < 1 ? "" : heatMap(blocks.withRows(mapRows))))
                        .lines()
                        .limit(rows)
                        .map(line -> line + "\n")
                        .collect(Collectors.joining()),
                true);
    }

    /** What happened in the last {@code seconds}. */
    public String rates(Counters span, double seconds) {
        DerivedStats now = new DerivedStats(status, span);
        return line(
                "Now",
                "write " + bytes(now.count(Counter.HOST_BYTES_WRITTEN) / seconds) + "/s, read "
                        + bytes(now.count(Counter.HOST_BYTES_READ) / seconds) + "/s, "
                        + count(Math.rint((now.count(Counter.HOST_READS) + now.count(Counter.HOST_WRITES)) / seconds))
                        + " IOPS, "
                        + count(Math.rint(now.count(Counter.ERASES) / seconds)) + " erases/s, WA "
                        + format("%.2f", now.amplification()));
    }

    private String headline() {
        String uneven = status.wornOut()
                ? ""
                : blocks.unevenness().map(sentence -> " " + sentence + ".").orElse("");
        return Human.wrap("", (Health.sentence(status) + uneven + " " + verdict).strip()) + "\n\n";
    }

    private String drive() {
        String shown = name.length() <= 68 ? name : "..." + name.substring(name.length() - 65);
        return line("Drive", shown + ": " + describe(status.settings()))
                + line("Kind", DriveKind.of(status.settings()));
    }

    private String life() {
        Health health = Health.of(status);
        String colour = health == Health.GOOD ? "1;32" : health == Health.WORN ? "1;33" : "1;31";
        return label("Health") + terminal.paint(colour, health.label())
                + ", "
                + count(status.wear().spareBlocksLeft()) + " of "
                + count(status.wear().spareBlocks()) + " spare blocks left\n"
                + label("Life used") + terminal.bar(status.lifeUsed(), 30) + " "
                + percent(status.lifeUsed()) + " in "
                + duration(status.total().seconds()) + "\n"
                + line("", EndOfLifeText.of(status));
    }

    private String counting() {
        return sinceMark
                ? line(
                        "Counting",
                        "since the mark, " + duration(figures.counters().seconds()) + " ago")
                : "";
    }

    private String faults() {
        FaultStatus faults = status.faults();
        List<String> lines = new ArrayList<>();
        faults.active()
                .forEach(active ->
                        lines.add(FaultText.of(active, status.settings().bytes(Setting.SIZE))));
        if (faults.lastLoss() != null) {
            lines.add(FaultText.summary(faults.lastLoss()));
        }
        if (figures.count(Counter.INJECTED) > 0) {
            lines.add("failures so far: " + counted(Counter.INJECTED) + ", apart from wear's errors");
        }
        return IntStream.range(0, lines.size())
                .mapToObj(index -> line(index == 0 ? "Injected" : "", lines.get(index)))
                .collect(Collectors.joining());
    }

    private String traffic() {
        return line(
                        "Host",
                        bytes(figures.count(Counter.HOST_BYTES_WRITTEN)) + " in " + counted(Counter.HOST_WRITES)
                                + " writes, " + bytes(figures.count(Counter.HOST_BYTES_READ)) + " in "
                                + counted(Counter.HOST_READS) + " reads")
                + filesystem()
                + line(
                        "NAND",
                        bytes(figures.nandBytes()) + " written, write amplification "
                                + format("%.2f", figures.amplification()) + ", " + counted(Counter.ERASES) + " erases")
                + programmed()
                + slcCache();
    }

    private String filesystem() {
        return status.filesystem() == null
                ? ""
                : line(
                        "Filesystem",
                        status.filesystem() + ": " + bytes(figures.count(Counter.JOURNAL_BYTES)) + " of journal, "
                                + bytes(figures.count(Counter.METADATA_BYTES)) + " of metadata, "
                                + bytes(figures.count(Counter.DATA_BYTES)) + " of data");
    }

    private String programmed() {
        if (figures.count(Counter.BYTES_PROGRAMMED) == 0) {
            return "";
        }
        return line(
                "Programmed",
                bytes(figures.count(Counter.BYTES_PROGRAMMED))
                        + format(", %.2f times what the host wrote: ", figures.totalAmplification())
                        + figures.programmedBytes().entrySet().stream()
                                .map(cause -> cause.getKey()
                                        + format(" %.0f%%", 100 * figures.programmedShare(cause.getValue())))
                                .collect(Collectors.joining(", ")));
    }

    private String slcCache() {
        SlcStatus slc = status.wear().slc();
        return status.geometry().cacheBlocks() == 0
                ? ""
                : line(
                        status.settings().slcName(),
                        bytes((double) slc.usedBytes()) + " of "
                                + bytes((double) status.settings().bytes(Setting.SLC_CACHE)) + " in use; "
                                + count((double) slc.peCycles()) + " cycles, " + percent(slc.lifeUsed())
                                + " of its life");
    }

    private String damage() {
        if (figures.count(Counter.WORDLINES_PROGRAMMED) == 0) {
            return line(
                    "Damage",
                    "none: no wordline has been programmed"
                            + (figures.count(Counter.SLC_BYTES) > 0 ? " outside the cache" : ""));
        }
        return line(
                        "Stored",
                        "in " + percent(figures.compression()) + " of its size, "
                                + number(figures.count(Counter.PAGES_WRITTEN)
                                        * status.geometry().shape().payloadBytes()
                                        / figures.count(Counter.BYTES_PROGRAMMED))
                                + " pages a wordline")
                + line(
                        "Damage",
                        figures.papers()
                                .map(papers -> format(
                                        "%.2f a cell against %.2f uncoded: %.2f cycles a program",
                                        figures.meanDamage(),
                                        papers.randomDamage(),
                                        papers.cycleWeight(figures.meanDamage())))
                                .orElse("one cycle a program; that of each level is not known"));
    }

    private String wear() {
        WearSummary wear = status.wear();
        WearModel model = status.model();
        double rated = model.goals().ratedCycles();
        return terminal.paint("1", format("%-21s%12s%12s%12s%12s", "Wordlines", "min", "mean", "max", "limit")) + "\n"
                + spread("P/E cycles", wear.peCycles(), Human::count, Double.isFinite(rated) ? count(rated) : "")
                + spread(
                        "effective cycles",
                        wear.effectiveCycles(),
                        Human::count,
                        count(Math.rint(model.chip()
                                .effectiveCycles(
                                        model.errorCycles(),
                                        wear.recoveryGapSeconds().mean()))))
                + figures.papers()
                        .map(papers -> spread(
                                "threshold shift, mV",
                                wear.shiftMillivolts(),
                                Human::count,
                                number(papers.shiftLimitMillivolts())))
                        .orElse("")
                + spread("RBER", wear.rber(), Human::scientific, scientific(model.rberLimit()))
                + spread(
                        "recovery gap",
                        wear.recoveryGapSeconds(),
                        seconds -> seconds == 0 ? "-" : duration(seconds),
                        "");
    }

    private static String spread(String what, Spread spread, DoubleFunction<String> style, String limit) {
        return format(
                                "  %-19s%12s%12s%12s%12s",
                                what,
                                style.apply(spread.min()),
                                style.apply(spread.mean()),
                                style.apply(spread.max()),
                                limit)
                        .stripTrailing()
                + "\n";
    }

    private String gaps() {
        StringBuilder labels = new StringBuilder(label("Gaps"));
        StringBuilder shares = new StringBuilder(label(""));
        for (int bucket = 0; bucket < DerivedStats.GAP_LABELS.size(); bucket++) {
            double share = figures.gapShares().get(bucket);
            labels.append(format("%8s", DerivedStats.GAP_LABELS.get(bucket)));
            String column = terminal.blocks() ? "▁▂▃▄▅▆▇█".charAt((int) (7.99 * share)) + " " : "";
            shares.append(format("%8s", share == 0 ? "-" : column + format("%.0f%%", 100 * share)));
        }
        return labels + "\n" + shares + "\n";
    }

    private String errors() {
        return line(
                "Errors",
                counted(Counter.CORRECTED_BITS) + " bits corrected, " + counted(Counter.UNCORRECTABLE)
                        + " pages uncorrectable, " + counted(Counter.REFRESHED_PAGES) + " refreshed");
    }

    private String mediaAndTime() {
        PcmStatus pcm = status.pcm();
        Counters counters = figures.counters();
        DoubleSummaryStatistics use = IntStream.range(0, status.geometry().channels())
                .mapToDouble(counters::channelUse)
                .summaryStatistics();
        return retries()
                + (Double.isInfinite(pcm.endurance())
                        ? ""
                        : line(
                                "PCM",
                                percent((double) pcm.usedSectors() / pcm.sectors()) + " of "
                                        + bytes((double) pcm.sectors() * Geometry.SECTOR_BYTES) + " used; up to "
                                        + count(pcm.dataWrites().max()) + " writes a sector, journal "
                                        + count(pcm.journalWrites().max()) + ", map "
                                        + count((double) pcm.checkpoints())))
                + line("Latency", "read " + latency(counters, false) + " (modelled)")
                + line("", "write " + latency(counters, true))
                + line(
                        "Channels",
                        format("%.0f%% to %.0f%% busy", 100 * use.getMin(), 100 * use.getMax())
                                + (Double.isNaN(counters.iops())
                                        ? ""
                                        : "; " + count(counters.iops()) + " IOPS over "
                                                + duration(counters.modelledSeconds()) + " of modelled time"));
    }

    private String retries() {
        if (!status.settings().hasMeasuredChip() && !status.settings().decodesSoftly()) {
            return "";
        }
        return line(
                "Retries",
                counted(Counter.RETRY_STEPS) + " steps and " + counted(Counter.SOFT_READS) + " soft reads in "
                        + counted(Counter.PAGE_SENSES) + " page reads");
    }

    private static String latency(Counters counters, boolean write) {
        return "mean " + duration(counters.meanLatencyMicros(write ? RequestKind.WRITE : RequestKind.READ) * 1e-6)
                + ", p50 " + duration(counters.latencyMicros(write, 0.5) * 1e-6) + ", p99 "
                + duration(counters.latencyMicros(write, 0.99) * 1e-6) + ", p99.9 "
                + duration(counters.latencyMicros(write, 0.999) * 1e-6);
    }

    private String ramp() {
        return terminal.blocks() ? "▁▂▃▄▅▆▇█" : ".:-=+*#@";
    }

    private String legend(HeatMap map) {
        return line(
                "Blocks",
                "new " + ramp() + " worn out, X retired" + (map.unevenness().isPresent() ? ", ^ far ahead" : "")
                        + (map.blocksPerCell() > 1 ? "; each the worst of " + count(map.blocksPerCell()) : ""));
    }

    private String heatMap(HeatMap map) {
        String ramp = ramp();
        StringBuilder text = new StringBuilder(legend(map));
        for (HeatMap.Row row : map.rows()) {
            text.append(format("%-" + LABEL_WIDTH + "s", "  " + row.label()));
            for (BlockInfo block : row.cells()) {
                int step = HeatMap.step(block, ramp.length());
                text.append(
                        block.state() == BlockInfo.State.RETIRED
                                ? terminal.paint("1;31", "X")
                                : terminal.paint(
                                        HEAT_COLOURS.get(step),
                                        map.isAhead(block) ? "^" : ramp.substring(step, step + 1)));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private String counted(Counter counter) {
        return count(figures.count(counter));
    }

    private String label(String text) {
        return terminal.paint("1", text) + " ".repeat(LABEL_WIDTH - text.length());
    }

    private String line(String label, String text) {
        return label(label) + Human.wrap(" ".repeat(LABEL_WIDTH), text).substring(LABEL_WIDTH) + "\n";
    }
}
