package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.chips.ChipFiles;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.inspect.Ending;
import dev.dreamdisk.tools.inspect.WearText;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a drive's {@link Estimate} under each recovery model into words and years. Used once. */
public final class Forecaster {
    private static final double DAY_SECONDS = 86_400;

    private final DriveStatus status;
    private final Tally seen;
    private final long bytesPerDay;
    private final Forecast.Ground ground;
    private final Cost cost;

    private Forecaster(DriveStatus status, long bytesPerDay, Forecast.Ground ground) {
        this.status = status;
        this.bytesPerDay = bytesPerDay;
        this.ground = ground;
        seen = status.sinceMark();
        cost = ground == Forecast.Ground.UNIFORM_WRITES || seen.get(Counter.HOST_BYTES_WRITTEN) == 0
                ? Cost.ofUniformWrites(status)
                : Cost.seen(status);
    }

    /** With a {@code bytesPerDay} of 0 it takes the rate seen so far. */
    public static Forecast forecast(DriveStatus status, double years, long bytesPerDay) {
        Tally seen = status.sinceMark();
        if (status.wornOut()) {
            return new Forecaster(status, bytesPerDay, Forecast.Ground.WORN_OUT).project(years, "");
        }
        if (bytesPerDay == 0 && seen.seconds() == 0 && seen.get(Counter.HOST_BYTES_WRITTEN) > 0) {
            return Forecast.impossible(
                    years,
                    "Cannot tell yet: no device time has passed " + Trend.when(status)
                            + ", so there is no rate to go on; state one with --per-day 40G.");
        }
        Optional<String> doubt = Estimate.doubt(status);
        if (doubt.isEmpty()) {
            return new Forecaster(status, bytesPerDay, Forecast.Ground.SETTLED).project(years, "");
        }
        String refusal = "Cannot tell yet, with too little history: " + doubt.get()
                + ". Write more (after 'wear --mark' if the workload has changed), or have the steady state worked out with: "
                + measureCommand(status.settings());
        boolean collected =
                seen.get(Counter.ERASES) + seen.get(Counter.SLC_ERASES) > 0 && seen.get(Counter.HOST_BYTES_WRITTEN) > 0;
        return !collected && bytesPerDay == 0
                ? Forecast.impossible(years, refusal)
                : new Forecaster(
                                status,
                                bytesPerDay,
                                collected ? Forecast.Ground.UNSETTLED : Forecast.Ground.UNIFORM_WRITES)
                        .project(years, refusal);
    }

    /** For a drive like this one. */
    private static String measureCommand(Settings settings) {
        Map<String, String> given = new LinkedHashMap<>();
        Stream.of(Setting.PROFILE, Setting.SIZE).forEach(setting -> given.put(setting.key(), settings.text(setting)));
        if (ChipFiles.NAMES.contains(settings.text(Setting.CHIP))
                && !Settings.stored(given).is(Setting.CHIP, settings.text(Setting.CHIP))) {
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

    private Forecast project(double years, String refusal) {
        double statedPerSecond = (double) bytesPerDay / DAY_SECONDS;
        double perSecond = bytesPerDay > 0 || seen.seconds() == 0
                ? statedPerSecond
                : (double) seen.get(Counter.HOST_BYTES_WRITTEN) / seen.seconds();
        double bytes = perSecond * years * WearModel.SECONDS_PER_YEAR;
        RecoveryModel own = status.settings().choice(Setting.RECOVERY, RecoveryModel.class);
        Map<RecoveryModel, Estimate> estimates = new EnumMap<>(RecoveryModel.class);
        List<Forecast.Outlook> outlooks = new ArrayList<>();
        for (RecoveryModel recovery : List.of(RecoveryModel.NONE, RecoveryModel.EQUATIONS, RecoveryModel.TABLE)) {
            WearModel model = status.settings()
                    .change(Map.of(Setting.RECOVERY.key(), Json.word(recovery)))
                    .wearModel();
            Estimate estimate =
                    new Estimate(status, model, cost, perSecond == 0 ? Double.POSITIVE_INFINITY : statedPerSecond);
            double left = estimate.bytesLeft();
            estimates.put(recovery, estimate);
            outlooks.add(new Forecast.Outlook(
                    recovery,
                    estimate.shiftMillivolts(bytes),
                    estimate.lifeUsed(bytes),
                    left == 0 ? 0 : left / perSecond,
                    (double) status.total().get(Counter.HOST_BYTES_WRITTEN) + left,
                    estimate.limit(),
                    estimate.isExtrapolated()));
        }
        Estimate main = Objects.requireNonNull(estimates.get(own));
        return new Forecast(
                ground,
                refusal,
                years,
                perSecond * DAY_SECONDS,
                main.gapSeconds(),
                main.peCycles(bytes),
                own,
                outlooks,
                "The drive is " + DriveKind.of(status.settings()) + ". "
                        + (status.wornOut() ? Ending.of(status) : Ending.of(status, main.limit())),
                assumptions());
    }

    private List<String> assumptions() {
        List<String> lines = new ArrayList<>();
        if (ground == Forecast.Ground.WORN_OUT) {
            return lines;
        }
        double amplification =
                cost.programsPerByte() * status.geometry().shape().payloadBytes();
        lines.add(
                ground == Forecast.Ground.UNIFORM_WRITES
                        ? Human.format(
                                "This is not the workload seen, but uniform random writes of incompressible pages to a full drive: write amplification %.2f.",
                                amplification)
                        : Human.format(
                                "The workload stays as it was %s: write amplification %.2f%s, and %.2f effective cycles a program.",
                                Trend.when(status),
                                amplification,
                                status.geometry().cacheBlocks() > 0 ? " outside the SLC cache" : "",
                                cost.weight()));
        if (bytesPerDay == 0) {
            lines.add("The host goes on writing day and night as it did in the " + Human.duration(seen.seconds())
                    + " of device time " + Trend.when(status) + "; --per-day states another duty.");
        }
        lines.add((Retirement.isLevelled(status)
                        ? "Wear levelling spreads new cycles evenly"
                        : "Without wear levelling, new cycles fall on the "
                                + Human.count(Retirement.blocksInUse(status).size()) + " of "
                                + Human.count(status.geometry().blocks()) + " blocks that hold no static data")
                + ", and life ends when as many blocks have retired as are spare.");
        lines.add("The chip is " + WearText.chip(status.settings()) + ".");
        lines.add(
                status.settings().cell().isMeasured()
                        ? "The error curve of TLC and QLC holds whatever rest gives them, so no recovery is added."
                        : "'equations' is the recovery model of Mohan et al."
                                + (status.settings().is(Setting.RECOVERY, "table")
                                        ? " 'table' is only a calibration to their Table 1, which those equations do not give; do not plan by it."
                                        : ""));
        return lines;
    }
}
