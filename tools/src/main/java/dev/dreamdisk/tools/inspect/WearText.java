package dev.dreamdisk.tools.inspect;

import static dev.dreamdisk.tools.text.Human.bytes;
import static dev.dreamdisk.tools.text.Human.count;
import static dev.dreamdisk.tools.text.Human.duration;
import static dev.dreamdisk.tools.text.Human.format;
import static dev.dreamdisk.tools.text.Human.number;
import static dev.dreamdisk.tools.text.Human.percent;
import static dev.dreamdisk.tools.text.Human.scientific;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.Terminal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The screen of {@code wear}, in 80 columns. */
public final class WearText {
    private static final int LABEL_WIDTH = 11;
    private static final List<String> HEAT_COLOURS =
            List.of("38;5;25", "38;5;31", "38;5;37", "38;5;71", "38;5;142", "38;5;214", "38;5;202", "38;5;160");

    private final String name;
    private final DriveStatus status;
    private final boolean sinceMark;
    private final Figures figures;
    private final Terminal terminal;

    public WearText(String name, DriveStatus status, boolean sinceMark, Terminal terminal) {
        this.name = name;
        this.status = status;
        this.sinceMark = sinceMark;
        this.terminal = terminal;
        figures = Figures.of(status, sinceMark);
    }

    public static String describe(Settings settings) {
        String compression = Json.word(DeviceSettings.compression(settings));
        return bytes((double) settings.bytes(Setting.SIZE)) + " "
                + settings.text(Setting.CELL).toUpperCase(Locale.ROOT) + ", " + settings.text(Setting.CODING)
                + (compression.equals("none") ? "" : " + " + compression)
                + (settings.is(Setting.PACKING, "dense") ? ", dense" : "") + ", PCM " + settings.text(Setting.PCM_MODE);
    }

    /** The few lines that end {@code serve --run}. */
    public static String summary(String name, DriveStatus status) {
        WearText text = new WearText(name, status, false, Terminal.PLAIN);
        return text.heading() + text.traffic() + text.damage();
    }

    public String screen() {
        return heading() + "\n" + traffic() + damage() + levels() + "\n" + wear() + gaps() + "\n" + errorsAndTime()
                + "\n" + heatMap();
    }

    /** What happened in the last {@code seconds}. */
    public String rates(Tally span, double seconds) {
        Figures now = new Figures(status, span);
        return "\n"
                + line(
                        "Now",
                        "write " + bytes(now.count(Counter.HOST_BYTES_WRITTEN) / seconds) + "/s, read "
                                + bytes(now.count(Counter.HOST_BYTES_READ) / seconds) + "/s, "
                                + count(Math.rint(
                                        (now.count(Counter.HOST_READS) + now.count(Counter.HOST_WRITES)) / seconds))
                                + " IOPS, "
                                + count(Math.rint(now.count(Counter.ERASES) / seconds)) + " erases/s, WA "
                                + format("%.2f", now.amplification()));
    }

    private String heading() {
        Health health = Health.of(status);
        String colour = health == Health.GOOD ? "1;32" : health == Health.WORN ? "1;33" : "1;31";
        String shown = name.length() <= 68 ? name : "..." + name.substring(name.length() - 65);
        return line("Drive", shown + ": " + describe(status.settings()))
                + label("Health") + terminal.paint(colour, health.label()) + ", "
                + count(status.wear().spareBlocksLeft()) + " of "
                + count(status.wear().spareBlocks()) + " spare blocks left\n"
                + label("Life used") + terminal.bar(status.wear().lifeUsed(), 30) + " "
                + percent(status.wear().lifeUsed()) + " in "
                + duration(status.total().seconds()) + "\n"
                + (sinceMark
                        ? line(
                                "Counting",
                                "since the mark, " + duration(figures.tally().seconds()) + " ago")
                        : "");
    }

    private String traffic() {
        return line(
                        "Host",
                        bytes(figures.count(Counter.HOST_BYTES_WRITTEN)) + " in " + counted(Counter.HOST_WRITES)
                                + " writes, " + bytes(figures.count(Counter.HOST_BYTES_READ)) + " in "
                                + counted(Counter.HOST_READS) + " reads")
                + line(
                        "NAND",
                        bytes(figures.nandBytes()) + " written, write amplification "
                                + format("%.2f", figures.amplification()) + ", " + counted(Counter.ERASES) + " erases");
    }

    private String damage() {
        if (figures.count(Counter.WORDLINES_PROGRAMMED) == 0) {
            return line("Damage", "none: no wordline has been programmed");
        }
        WearModel model = status.model();
        return line(
                        "Stored",
                        "in " + percent(figures.compression()) + " of its size, "
                                + number(figures.count(Counter.PAGES_WRITTEN)
                                        / figures.count(Counter.WORDLINES_PROGRAMMED))
                                + " pages a wordline")
                + line(
                        "Damage",
                        format(
                                "%.2f a cell against %.2f conventionally: %.2f cycles a program",
                                figures.meanDamage(), model.randomDamage(), model.cycleWeight(figures.meanDamage())));
    }

    private String levels() {
        StringBuilder text = new StringBuilder();
        for (int level = 0; level < figures.levelNames().size(); level++) {
            double share = figures.levelShares().get(level);
            text.append(label(level == 0 ? "Levels" : ""))
                    .append(format("%2s ", figures.levelNames().get(level)))
                    .append(terminal.bar(share, 27))
                    .append(format(" %5.1f%%", 100 * share))
                    .append("  damage ")
                    .append(number(status.model().physics().levelDamage().get(level)))
                    .append('\n');
        }
        return text.toString();
    }

    private String wear() {
        WearSummary wear = status.wear();
        WearModel model = status.model();
        return terminal.paint("1", format("%-21s%12s%12s%12s%12s", "Wordlines", "min", "mean", "max", "limit")) + "\n"
                + spread("P/E cycles", wear.peCycles(), Human::count, "")
                + spread(
                        "effective cycles",
                        wear.effectiveCycles(),
                        Human::count,
                        count(Math.rint(
                                model.limitCycles(wear.recoveryGapSeconds().mean()))))
                + spread(
                        "threshold shift, mV",
                        wear.shiftMillivolts(),
                        Human::count,
                        number(model.physics().stress().limitMillivolts()))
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
        for (int bucket = 0; bucket < Figures.GAP_LABELS.size(); bucket++) {
            double share = figures.gapShares().get(bucket);
            labels.append(format("%8s", Figures.GAP_LABELS.get(bucket)));
            String column = terminal.blocks() ? "▁▂▃▄▅▆▇█".charAt((int) (7.99 * share)) + " " : "";
            shares.append(format("%8s", share == 0 ? "-" : column + format("%.0f%%", 100 * share)));
        }
        return labels + "\n" + shares + "\n";
    }

    private String errorsAndTime() {
        PcmStatus pcm = status.pcm();
        Tally tally = figures.tally();
        DoubleSummaryStatistics use = IntStream.range(0, status.geometry().channels())
                .mapToDouble(tally::channelUse)
                .summaryStatistics();
        return line(
                        "Errors",
                        counted(Counter.CORRECTED_BITS) + " bits corrected, " + counted(Counter.UNCORRECTABLE)
                                + " pages uncorrectable, " + counted(Counter.REFRESHED_PAGES) + " refreshed")
                + line(
                        "PCM",
                        percent((double) pcm.usedSectors() / pcm.sectors()) + " of "
                                + bytes((double) pcm.sectors() * Geometry.SECTOR_BYTES) + " used; up to "
                                + count(pcm.dataWrites().max()) + " writes a sector, journal "
                                + count(pcm.journalWrites().max()))
                + line("Latency", "read " + latency(tally, false) + " (modelled)")
                + line("", "write " + latency(tally, true))
                + line("Channels", format("%.0f%% to %.0f%% busy", 100 * use.getMin(), 100 * use.getMax()));
    }

    private static String latency(Tally tally, boolean write) {
        return "p50 " + duration(tally.latencyMicros(write, 0.5) * 1e-6) + ", p99 "
                + duration(tally.latencyMicros(write, 0.99) * 1e-6) + ", p99.9 "
                + duration(tally.latencyMicros(write, 0.999) * 1e-6);
    }

    private String heatMap() {
        HeatMap map = HeatMap.of(status, 80 - LABEL_WIDTH);
        String ramp = terminal.blocks() ? "▁▂▃▄▅▆▇█" : ".:-=+*#@";
        StringBuilder text = new StringBuilder(line(
                "Blocks",
                count(map.least()) + " " + ramp + " " + count(map.most()) + " effective cycles, X retired"
                        + (map.blocksPerCell() > 1 ? "; worst of " + count(map.blocksPerCell()) : "")));
        for (int channel = 0; channel < map.rows().size(); channel++) {
            text.append(format("%-" + LABEL_WIDTH + "s", "  ch " + channel));
            for (BlockInfo block : map.rows().get(channel)) {
                int step = map.step(block, ramp.length());
                text.append(
                        block.state() == BlockInfo.State.RETIRED
                                ? terminal.paint("1;31", "X")
                                : terminal.paint(HEAT_COLOURS.get(step), ramp.substring(step, step + 1)));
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
