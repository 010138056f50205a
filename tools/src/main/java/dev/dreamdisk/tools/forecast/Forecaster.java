package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Amplification;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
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

    private final DriveStatus status;
    private final List<String> assumptions = new ArrayList<>();
    private double bytesPerSecond;

    /** Of the mean wordline, as are the next two. */
    private double programsPerSecond;

    private double cyclesPerSecond;
    private double gapSeconds;

    private Forecaster(DriveStatus status) {
        this.status = status;
    }

    /** With a {@code bytesPerDay} of 0 it takes the rate seen so far. */
    public static Forecast forecast(DriveStatus status, double years, long bytesPerDay) {
        Tally seen = status.sinceMark();
        String span = status.marked() ? "since the mark" : "so far";
        boolean learned = seen.get(Counter.ERASES) >= MIN_ERASES && seen.get(Counter.HOST_BYTES_WRITTEN) > 0;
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
        double programsPerByte = (double) seen.get(Counter.WORDLINES_PROGRAMMED) / hostBytes;
        double weight = seen.stress() / (double) seen.get(Counter.WORDLINES_PROGRAMMED);
        if (learned) {
            assumptions.add(Human.format(
                    "The workload stays as it was %s: write amplification %.2f, and %.2f effective cycles a program.",
                    span, seen.writeAmplification(geometry.pageBytes()), weight));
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
        double seenGap = status.wear().recoveryGapSeconds().mean();
        gapSeconds = Math.max(1, bytesPerDay == 0 && !status.marked() && seenGap > 0 ? seenGap : 1 / programsPerSecond);
        if (bytesPerDay == 0) {
            assumptions.add("The host goes on writing day and night as it did in the " + Human.duration(seen.seconds())
                    + " of device time " + span + "; --per-day states another duty.");
        }
        assumptions.add("Wear levelling spreads new cycles evenly, and life ends when the mean wordline reaches "
                + Human.number(status.model().limitCycles()) + " unrested cycles' worth of shift.");
        assumptions.add(
                "'equations' is the recovery model of Mohan et al.; 'table' is a calibration to their Table 1, which those equations do not give.");
    }

    private Forecast project(double years) {
        double seconds = years * WearModel.SECONDS_PER_YEAR;
        List<Forecast.Outlook> outlooks = new ArrayList<>();
        for (RecoveryModel recovery : List.of(RecoveryModel.NONE, RecoveryModel.EQUATIONS, RecoveryModel.TABLE)) {
            WearModel model = status.settings()
                    .change(Map.of(Setting.RECOVERY.key(), Json.word(recovery)))
                    .wearModel();
            double left = secondsLeft(model);
            outlooks.add(new Forecast.Outlook(
                    recovery,
                    model.shiftMillivolts(
                            status.wear().effectiveCycles().max() + cyclesPerSecond * seconds, lifelongGap(seconds)),
                    lifeUsed(model, seconds),
                    left,
                    (double) status.total().get(Counter.HOST_BYTES_WRITTEN) + bytesPerSecond * left));
        }
        Spread now = status.wear().peCycles();
        double more = programsPerSecond * seconds;
        return new Forecast(
                years,
                bytesPerSecond * DAY_SECONDS,
                gapSeconds,
                new Spread(now.min() + more, now.mean() + more, now.max() + more),
                outlooks,
                assumptions);
    }

    private double secondsLeft(WearModel model) {
        if (lifeUsed(model, 0) >= 1
                || (status.wornOut()
                        && model.physics().recovery()
                                == status.model().physics().recovery())) {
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

    private double lifeUsed(WearModel model, double seconds) {
        return model.unrestedCycles(
                        status.wear().effectiveCycles().mean() + cyclesPerSecond * seconds, lifelongGap(seconds))
                / model.limitCycles();
    }

    /** The geometric mean over the programs so far and those to come. */
    private double lifelongGap(double seconds) {
        double past = Math.max(0, status.wear().peCycles().mean() - 1);
        double future = programsPerSecond * seconds;
        double pastLog = Math.log(Math.max(1, status.wear().recoveryGapSeconds().mean()));
        return past + future == 0 ? 1 : Math.exp((past * pastLog + future * Math.log(gapSeconds)) / (past + future));
    }
}
