package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Amplification;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.inspect.Ending;
import dev.dreamdisk.tools.inspect.Figures;
import dev.dreamdisk.tools.inspect.WearText;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Carries a drive's stress per byte and recovery gaps forward. */
public final class Forecaster {
    private static final double DAY_SECONDS = 86_400;

    /** Fewer erases than this say nothing about what garbage collection costs. */
    private static final int MIN_ERASES = 32;

    /** A workload that has less than one byte in so many folded wears the SLC cache, and hardly the other blocks. */
    private static final int FOLDED_IF_STAYING = 100;

    private final DriveStatus status;
    private final List<String> assumptions = new ArrayList<>();
    private double bytesPerSecond;

    /** Of the mean wordline, as are the next two. */
    private double programsPerSecond;

    private double cyclesPerSecond;
    private double gapSeconds;

    private double pcmLifePerSecond;
    private double slcLifePerSecond;

    private Forecaster(DriveStatus status) {
        this.status = status;
    }

    /** With a {@code bytesPerDay} of 0 it takes the rate seen so far. */
    public static Forecast forecast(DriveStatus status, double years, long bytesPerDay) {
        Tally seen = status.sinceMark();
        String span = status.marked() ? "since the mark" : "so far";
        boolean staysInCache = seen.get(Counter.SLC_ERASES) >= MIN_ERASES
                && FOLDED_IF_STAYING * seen.get(Counter.FOLDED_BYTES) < seen.get(Counter.SLC_BYTES);
        boolean learned =
                (seen.get(Counter.ERASES) >= MIN_ERASES || staysInCache) && seen.get(Counter.HOST_BYTES_WRITTEN) > 0;
        if (bytesPerDay == 0 && (!learned || seen.seconds() == 0)) {
            return Forecast.impossible(
                    years,
                    "Too little history for a forecast: " + seen.get(Counter.ERASES) + " blocks were erased in "
                            + Human.duration(seen.seconds()) + " " + span + ", and it takes " + MIN_ERASES
                            + " to show what garbage collection costs. Write more, or state a duty with --per-day 40G.");
        }
        Forecaster forecaster = new Forecaster(status);
        forecaster.setRates(seen, span, learned, bytesPerDay);
        return forecaster.project(years);
    }

    private void setRates(Tally seen, String span, boolean learned, long bytesPerDay) {
        Geometry geometry = status.geometry();
        double hostBytes = (double) seen.get(Counter.HOST_BYTES_WRITTEN);
        bytesPerSecond = bytesPerDay > 0 ? (double) bytesPerDay / DAY_SECONDS : hostBytes / seen.seconds();
        double programs = (double) Math.max(1, seen.get(Counter.WORDLINES_PROGRAMMED));
        double programsPerByte = programs / hostBytes;
        double weight = seen.stress() == 0 ? 1 : seen.stress() / programs;
        Figures figures = new Figures(status, seen);
        if (learned) {
            assumptions.add(Human.format(
                    "The workload stays as it was %s: write amplification %.2f, and %.2f effective cycles a program.",
                    span,
                    Math.max(seen.writeAmplification(geometry.unitBytes()), figures.totalAmplification()),
                    weight));
        } else {
            double amplification =
                    Amplification.ofUniformWrites(1 + status.settings().number(Setting.SPARE));
            programsPerByte = amplification / geometry.shape().payloadBytes();
            weight = 1;
            assumptions.add(Human.format(
                    "There is too little history, so this takes a full drive under uniform random writes of incompressible pages: write amplification %.2f.",
                    amplification));
        }
        programsPerSecond = programsPerByte * bytesPerSecond / geometry.wordlines();
        cyclesPerSecond = weight * programsPerSecond;
        pcmLifePerSecond = hostBytes > 0 ? figures.pcmLifeShare() / hostBytes * bytesPerSecond : 0;
        slcLifePerSecond = hostBytes > 0 ? figures.slcLifeShare() / hostBytes * bytesPerSecond : 0;
        double seenGap = status.wear().recoveryGapSeconds().mean();
        gapSeconds = Math.max(1, bytesPerDay == 0 && !status.marked() && seenGap > 0 ? seenGap : 1 / programsPerSecond);
        if (bytesPerDay == 0) {
            assumptions.add("The host goes on writing day and night as it did in the " + Human.duration(seen.seconds())
                    + " of device time " + span + "; --per-day states another duty.");
        }
        assumptions.add(
                "Wear levelling spreads new cycles evenly, and life ends when as many blocks have retired as are spare.");
        assumptions.add("The chip is " + WearText.chip(status.settings()) + ".");
        assumptions.add(
                status.settings().cell().isMeasured()
                        ? "The error curve of TLC and QLC holds whatever rest gives them, so no recovery is added."
                        : "'equations' is the recovery model of Mohan et al.; 'table' is a calibration to their Table 1, which those equations do not give.");
    }

    private Forecast project(double years) {
        double seconds = years * WearModel.SECONDS_PER_YEAR;
        List<Forecast.Outlook> outlooks = new ArrayList<>();
        for (RecoveryModel recovery : List.of(RecoveryModel.NONE, RecoveryModel.EQUATIONS, RecoveryModel.TABLE)) {
            WearModel model = status.settings()
                    .change(Map.of(Setting.RECOVERY.key(), Json.word(recovery)))
                    .wearModel();
            double left = secondsLeft(model);
            Limit limit = limit(model, left);
            outlooks.add(new Forecast.Outlook(
                    recovery,
                    shiftMillivolts(model, seconds),
                    lifeUsed(model, seconds),
                    left,
                    (double) status.total().get(Counter.HOST_BYTES_WRITTEN) + bytesPerSecond * left,
                    limit,
                    Ending.isExtrapolated(model, limit)));
        }
        Spread now = status.wear().peCycles();
        double more = programsPerSecond * seconds;
        return new Forecast(
                years,
                bytesPerSecond * DAY_SECONDS,
                gapSeconds,
                new Spread(now.min() + more, now.mean() + more, now.max() + more),
                outlooks,
                "The drive is " + DriveKind.of(status.settings()) + ". "
                        + Ending.of(
                                status,
                                outlooks.stream()
                                        .filter(outlook ->
                                                status.settings().is(Setting.RECOVERY, Json.word(outlook.recovery())))
                                        .findFirst()
                                        .orElseThrow()
                                        .limit()),
                assumptions);
    }

    private double secondsLeft(WearModel model) {
        if (lifeUsed(model, 0) >= 1 || status.wornOut()) {
            return 0;
        }
        // Bisection in the logarithm, as the answer may be anything from seconds to ages.
        double low = 1e-3;
        double high = 1e30;
        while (high / low > 1 + 1e-9) {
            double middle = Math.sqrt(low * high);
            if (lifeUsed(model, middle) < 1) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Rest never undoes wear, so it is no less than now. */
    private double lifeUsed(WearModel model, double seconds) {
        return Math.max(
                status.lifeUsed(),
                Math.max(nandLifeUsed(model, seconds), Math.max(pcmLifeUsed(seconds), slcLifeUsed(seconds))));
    }

    private Limit limit(WearModel model, double secondsLeft) {
        if (secondsLeft == 0) {
            return status.limit();
        }
        if (slcLifeUsed(secondsLeft) > Math.max(pcmLifeUsed(secondsLeft), nandLifeUsed(model, secondsLeft))) {
            return Limit.SLC_CACHE;
        }
        return pcmLifeUsed(secondsLeft) > nandLifeUsed(model, secondsLeft)
                ? Limit.PCM
                : model.limit(unrestedCycles(model, secondsLeft), peCycles(secondsLeft));
    }

    private double nandLifeUsed(WearModel model, double seconds) {
        return model.driveLifeUsed(unrestedCycles(model, seconds), peCycles(seconds));
    }

    private double pcmLifeUsed(double seconds) {
        return status.pcm().lifeUsed() + pcmLifePerSecond * seconds;
    }

    private double slcLifeUsed(double seconds) {
        return status.wear().slc().lifeUsed() + slcLifePerSecond * seconds;
    }

    private double peCycles(double seconds) {
        return status.wear().peCycles().mean() + programsPerSecond * seconds;
    }

    private double unrestedCycles(WearModel model, double seconds) {
        return model.chip()
                .unrestedCycles(
                        status.wear().effectiveCycles().mean() + cyclesPerSecond * seconds, lifelongGap(seconds));
    }

    /** Of the most worn wordline, and no less than now. */
    private double shiftMillivolts(WearModel model, double seconds) {
        double cycles = status.wear().effectiveCycles().max() + cyclesPerSecond * seconds;
        return Math.max(
                status.wear().shiftMillivolts().max(),
                model.chip().stressMillivolts(model.chip().unrestedCycles(cycles, lifelongGap(seconds))));
    }

    /** The geometric mean over the programs so far and those to come. */
    private double lifelongGap(double seconds) {
        double past = Math.max(0, status.wear().peCycles().mean() - 1);
        double future = programsPerSecond * seconds;
        double pastLog = Math.log(Math.max(1, status.wear().recoveryGapSeconds().mean()));
        return past + future == 0 ? 1 : Math.exp((past * pastLog + future * Math.log(gapSeconds)) / (past + future));
    }
}
