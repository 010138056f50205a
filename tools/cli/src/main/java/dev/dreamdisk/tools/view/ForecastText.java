package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.chips.ChipFiles;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.forecast.MakerSpread;
import dev.dreamdisk.tools.forecast.Projection;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A forecast in sentences, for {@code forecast}, {@code wear} and the report. */
public final class ForecastText {
    private final Forecast forecast;
    private final DriveStatus status;

    public ForecastText(Forecast forecast) {
        this.forecast = forecast;
        status = forecast.status();
    }

    /** Whether there are figures to show. Otherwise {@link #lead} says why not. */
    public boolean predictsLife() {
        return forecast.predictsLife();
    }

    /** How long the drive lasts, in one sentence; empty for one that has worn out. */
    public String verdict() {
        if (status.wornOut()) {
            return "";
        }
        if (status.total().get(Counter.HOST_BYTES_WRITTEN) == 0) {
            return "Nothing has been written to it.";
        }
        if (forecast.unsettled().isPresent()) {
            return "It is too early to say how long it will last; the cost of a write may yet change.";
        }
        Projection own = forecast.own();
        if (own.bytesLeft() == 0) {
            return "It is past the end of its life.";
        }
        String pace = forecast.hasStatedRate() ? Human.bytes(forecast.bytesPerDay()) + " a day" : "this pace";
        return "It can take " + Human.bytes(own.bytesLeft()) + " more of such writes"
                + (forecast.lacksRate() ? "" : ", which is " + Human.duration(own.secondsLeft()) + " at " + pace)
                + (own.isExtrapolated() ? ", by extrapolation." : own.isCalibrated() ? ", by a calibration." : ".")
                + MakerSpread.of(status.settings()).map(this::byMaker).orElse("");
    }

    private String byMaker(MakerSpread makers) {
        Projection own = forecast.own();
        String range = forecast.lacksRate()
                ? Human.bytes(own.bytesLeftOf(makers.low())) + " to " + Human.bytes(own.bytesLeftOf(makers.high()))
                : Human.duration(own.secondsLeftOf(makers.low())) + " to "
                        + Human.duration(own.secondsLeftOf(makers.high()));
        return " A real card would have " + range + " left, as " + MakerSpreadText.REASON + ".";
    }

    /** The first paragraph. */
    public String lead() {
        if (status.wornOut()) {
            return "It has worn out, and has 0 left. " + ending(EndOfLifeText.of(status));
        }
        return refusal().orElseGet(() -> {
            Projection own = forecast.own();
            Spread cycles = own.peCycles();
            return verdict() + " In " + Human.number(forecast.years())
                    + (forecast.years() == 1 ? " year" : " years") + " a wordline reaches "
                    + Human.count(Math.rint(cycles.mean())) + " P/E cycles (" + Human.count(Math.rint(cycles.min()))
                    + " to " + Human.count(Math.rint(cycles.max())) + "), with " + Human.duration(own.gapSeconds())
                    + " of rest between them. " + ending(EndOfLifeText.of(status, own.limit()));
        });
    }

    /**
     * The table of projections; call it only if {@link #predictsLife}. The calibration has a row only on a drive that
     * runs by it.
     */
    public TextTable table() {
        if (status.settings().hasMeasuredChip()) {
            Projection any = forecast.own();
            return new TextTable(0)
                    .row("Life used then", "End of life in", "TB written by the end")
                    .row(
                            lifeUsed(any),
                            Human.duration(any.secondsLeft()) + (any.isExtrapolated() ? " (extrapolated)" : ""),
                            Human.count(any.bytesWritten() / 1e12));
        }
        TextTable table =
                new TextTable(1).row("Recovery", "Shift then", "Life used then", "End of life in", "TB by the end");
        Stream.of(RecoveryModel.NONE, RecoveryModel.EQUATIONS, forecast.own().recovery())
                .distinct()
                .map(forecast::under)
                .forEach(projection -> table.row(
                        Human.word(projection.recovery()) + (projection.isCalibrated() ? " (calibration)" : ""),
                        Human.count(projection.shiftMillivolts()) + " mV",
                        lifeUsed(projection),
                        Human.duration(projection.secondsLeft()),
                        Human.count(projection.bytesWritten() / 1e12)));
        return table;
    }

    /** What the forecast assumes; empty unless {@link #predictsLife}. */
    public List<String> assumptions() {
        List<String> lines = new ArrayList<>();
        if (!predictsLife()) {
            return lines;
        }
        lines.add(Human.format(
                "The workload stays as it was %s: write amplification %.2f%s, and %.2f effective cycles a program.",
                UnsettledText.period(status),
                forecast.writeAmplification(),
                status.geometry().cacheBlocks() > 0
                        ? " outside the " + status.settings().slcName()
                        : "",
                forecast.cyclesPerProgram()));
        if (!forecast.hasStatedRate()) {
            lines.add("The host goes on writing " + Human.bytes(forecast.bytesPerDay())
                    + " a day, day and night as it did in the "
                    + Human.duration(status.sinceMark().seconds()) + " of device time " + UnsettledText.period(status)
                    + "; --per-day states another duty.");
        }
        lines.add((forecast.isLevelled()
                        ? "Wear levelling spreads new cycles evenly"
                        : "Without wear levelling, new cycles fall on the " + Human.count(forecast.blocksInUse())
                                + " of " + Human.count(status.geometry().blocks()) + " blocks that hold no static data")
                + ", and life ends when as many blocks have retired as are spare.");
        lines.add("The chip is " + WearText.chip(status.settings()) + ".");
        lines.add(
                status.settings().hasMeasuredChip()
                        ? "The error curve of TLC and QLC holds whatever rest gives them, so no recovery is added."
                        : "'equations' is the recovery model of Mohan et al."
                                + (forecast.own().isCalibrated()
                                        ? " 'table' is only a calibration to their Table 1, which those equations do not give; do not plan by it."
                                        : ""));
        return lines;
    }

    /** The screen of {@code forecast}. */
    public String screen() {
        if (!predictsLife()) {
            // The command stays on one line, so that it can be copied.
            String[] parts = lead().split(" (?=sudo dreamdisk )", 2);
            return Human.wrap("", parts[0]) + "\n" + (parts.length > 1 ? "\n    " + parts[1] + "\n" : "");
        }
        return Human.wrap("", lead()) + "\n\n" + table() + "\nAssumptions\n"
                + assumptions().stream()
                        .map(line -> Human.wrap("- ", line) + "\n")
                        .collect(Collectors.joining());
    }

    /** Why there is no forecast yet, and how to get one. */
    Optional<String> refusal() {
        if (forecast.lacksRate()) {
            return Optional.of("Cannot tell yet: no device time has passed " + UnsettledText.period(status)
                    + ", so there is no rate to go on; state one with --per-day 40G.");
        }
        return forecast.unsettled()
                .map(reason -> "Cannot tell yet, with too little history: " + UnsettledText.clause(status, reason)
                        + ". Write more (after 'wear --mark' if the workload has changed), or have the steady state worked out with: "
                        + measureCommand(status.settings()));
    }

    private String ending(String cause) {
        return "The drive is " + DriveKind.of(status.settings()) + ". " + cause + ".";
    }

    private static String lifeUsed(Projection projection) {
        return projection.lifeUsed() >= 1 ? "worn out" : Human.percent(projection.lifeUsed());
    }

    /** The {@code measure} command for a drive with these settings. */
    private static String measureCommand(Settings settings) {
        Map<String, String> given = new LinkedHashMap<>();
        Stream.of(Setting.PROFILE, Setting.SIZE).forEach(setting -> given.put(setting.key(), settings.text(setting)));
        if (settings.hasEarlierProfile()) {
            given.put(Setting.PROFILE_EDITION.key(), settings.text(Setting.PROFILE_EDITION));
        }
        if (ChipFiles.NAMES.contains(settings.text(Setting.CHIP))
                && !Settings.stored(given).text(Setting.CHIP).equals(settings.text(Setting.CHIP))) {
            given.put(Setting.CHIP.key(), settings.text(Setting.CHIP));
        }
        Map<String, String> usual = Settings.stored(given).asMap();
        settings.asMap().forEach((key, value) -> {
            if (!value.equals(usual.get(key)) && Setting.named(key) != Setting.RETIRE) {
                given.put(key, value);
            }
        });
        return given.entrySet().stream()
                .map(entry -> entry.getKey().matches("profile|size")
                        ? "--" + entry.getKey() + " " + entry.getValue()
                        : "--set " + Human.shellWord(entry.getKey() + "=" + entry.getValue()))
                .collect(Collectors.joining(" ", "sudo dreamdisk measure ", " -- COMMAND"));
    }
}
