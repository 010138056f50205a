package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A drive's future under each recovery model.
 *
 * @param refusal why it cannot tell yet, and what can; empty if it can
 * @param recovery the drive's own model
 * @param outlooks empty if there is nothing to go on
 * @param ending what kind of drive it is, and what ends it under its own recovery model
 */
public record Forecast(
        Ground ground,
        String refusal,
        double years,
        double bytesPerDay,
        double gapSeconds,
        Spread peCycles,
        RecoveryModel recovery,
        List<Outlook> outlooks,
        String ending,
        List<String> assumptions) {
    /** What the figures rest on. */
    public enum Ground {
        /** The workload seen, in its steady state. */
        SETTLED,
        /** The drive has ended. */
        WORN_OUT,
        /** The workload seen, whose cost is still changing. */
        UNSETTLED,
        /** Another workload, as that seen has collected no garbage. */
        UNIFORM_WRITES,
        NONE
    }

    /**
     * One recovery model's answer.
     *
     * @param shiftMillivolts after {@code years}, of the most worn wordline; NaN on a chip that has no model of it, or of recovery
     * @param bytesWritten by the host, from the drive's creation to its end
     */
    public record Outlook(
            RecoveryModel recovery,
            double shiftMillivolts,
            double lifeUsed,
            double secondsLeft,
            double bytesWritten,
            Limit limit,
            boolean extrapolated) {
        private String lifeText() {
            return lifeUsed >= 1 ? "worn out" : Human.percent(lifeUsed);
        }
    }

    static Forecast impossible(double years, String refusal) {
        return new Forecast(
                Ground.NONE, refusal, years, 0, 0, new Spread(0, 0, 0), RecoveryModel.NONE, List.of(), "", List.of());
    }

    /** Whether the figures are the answer. Otherwise only the JSON has them, marked. */
    public boolean isTold() {
        return ground == Ground.SETTLED;
    }

    /** How long it lasts, in one sentence; empty unless {@link #isTold}. */
    public String verdict() {
        return !isTold()
                ? ""
                : own().secondsLeft == 0
                        ? "It is past the end of its life."
                        : "At " + Human.bytes(bytesPerDay) + " a day it lasts another "
                                + Human.duration(own().secondsLeft)
                                + (own().extrapolated
                                        ? ", by extrapolation."
                                        : isCalibrated() ? ", by a calibration." : ".");
    }

    public String lead() {
        if (ground == Ground.WORN_OUT) {
            return "It has worn out, and has 0 left. " + ending + ".";
        }
        return !isTold()
                ? refusal
                : verdict() + " In " + Human.number(years)
                        + (years == 1 ? " year" : " years") + " a wordline reaches "
                        + Human.count(Math.rint(peCycles.mean()))
                        + " P/E cycles (" + Human.count(Math.rint(peCycles.min())) + " to "
                        + Human.count(Math.rint(peCycles.max())) + "), with " + Human.duration(gapSeconds)
                        + " of rest between them. " + ending + ".";
    }

    /** The calibration has a row only on a drive that runs by it. */
    public TextTable table() {
        Outlook first = outlooks.get(0);
        if (Double.isNaN(first.shiftMillivolts)) {
            return new TextTable(0)
                    .row("Life used then", "End of life in", "TB written by the end")
                    .row(
                            first.lifeText(),
                            Human.duration(first.secondsLeft) + (first.extrapolated ? " (extrapolated)" : ""),
                            Human.count(first.bytesWritten / 1e12));
        }
        TextTable table =
                new TextTable(1).row("Recovery", "Shift then", "Life used then", "End of life in", "TB by the end");
        outlooks.stream()
                .filter(outlook -> outlook.recovery != RecoveryModel.TABLE || isCalibrated())
                .forEach(outlook -> table.row(
                        Json.word(outlook.recovery) + (outlook.recovery == RecoveryModel.TABLE ? " (calibration)" : ""),
                        Human.count(outlook.shiftMillivolts) + " mV",
                        outlook.lifeText(),
                        Human.duration(outlook.secondsLeft),
                        Human.count(outlook.bytesWritten / 1e12)));
        return table;
    }

    public String text() {
        if (!isTold()) {
            // The command stays on one line, so that it can be copied.
            String[] parts = lead().split(" (?=sudo dreamdisk )", 2);
            return Human.wrap("", parts[0]) + "\n" + (parts.length > 1 ? "\n    " + parts[1] + "\n" : "");
        }
        return Human.wrap("", lead()) + "\n\n" + table() + "\nAssumptions\n"
                + assumptions.stream()
                        .map(line -> Human.wrap("- ", line) + "\n")
                        .collect(Collectors.joining());
    }

    public Json json() {
        Json json = Json.document()
                .put("enough_history", refusal.isEmpty())
                .put("ground", ground)
                .put("years", years)
                .put(
                        "assumptions",
                        Stream.concat(Stream.of(refusal).filter(line -> !line.isEmpty()), assumptions.stream())
                                .toList())
                .put("years_left", refusal.isEmpty() ? own().secondsLeft / WearModel.SECONDS_PER_YEAR : null);
        if (!outlooks.isEmpty()) {
            json.put("bytes_per_day", bytesPerDay).put("recovery_gap_s", gapSeconds);
            json.child("pe_cycles")
                    .put("min", peCycles.min())
                    .put("mean", peCycles.mean())
                    .put("max", peCycles.max());
        }
        for (Outlook outlook : outlooks) {
            json.child("recovery")
                    .child(Json.word(outlook.recovery))
                    .put("vth_shift_mv", outlook.shiftMillivolts)
                    .put("life_used", outlook.lifeUsed)
                    .put("years_left", outlook.secondsLeft / WearModel.SECONDS_PER_YEAR)
                    .put("terabytes_written", outlook.bytesWritten / 1e12)
                    .put("limit", outlook.limit)
                    .put("limit_extrapolated", outlook.extrapolated)
                    .put("calibration", outlook.recovery == RecoveryModel.TABLE);
        }
        return json;
    }

    private Outlook own() {
        return outlooks.stream()
                .filter(outlook -> outlook.recovery == recovery)
                .findFirst()
                .orElseThrow();
    }

    private boolean isCalibrated() {
        return recovery == RecoveryModel.TABLE && !Double.isNaN(own().shiftMillivolts);
    }
}
