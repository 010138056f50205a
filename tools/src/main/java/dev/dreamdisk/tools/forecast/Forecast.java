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

/**
 * A drive's future under each recovery model.
 *
 * @param outlooks empty if there is too little history, which {@code assumptions} then explains
 * @param ending what kind of drive it is, and what ends it under its own recovery model
 */
public record Forecast(
        double years,
        double bytesPerDay,
        double gapSeconds,
        Spread peCycles,
        List<Outlook> outlooks,
        String ending,
        List<String> assumptions) {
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
            return lifeUsed > 1 ? "worn out" : Human.percent(lifeUsed);
        }
    }

    static Forecast impossible(double years, String reason) {
        return new Forecast(years, 0, 0, new Spread(0, 0, 0), List.of(), "", List.of(reason));
    }

    public String lead() {
        return "At " + Human.bytes(bytesPerDay) + " a day, in " + Human.number(years)
                + (years == 1 ? " year" : " years") + " a wordline reaches " + Human.count(Math.rint(peCycles.mean()))
                + " P/E cycles (" + Human.count(Math.rint(peCycles.min())) + " to "
                + Human.count(Math.rint(peCycles.max())) + "), with " + Human.duration(gapSeconds)
                + " of rest between them. " + ending + ".";
    }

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
        TextTable table = new TextTable(1)
                .row("Recovery", "Shift then", "Life used then", "End of life in", "TB written by the end");
        outlooks.forEach(outlook -> table.row(
                Json.word(outlook.recovery),
                Human.count(outlook.shiftMillivolts) + " mV",
                outlook.lifeText(),
                Human.duration(outlook.secondsLeft),
                Human.count(outlook.bytesWritten / 1e12)));
        return table;
    }

    public String text() {
        if (outlooks.isEmpty()) {
            return Human.wrap("", assumptions.get(0)) + "\n";
        }
        return Human.wrap("", lead()) + "\n\n" + table() + "\nAssumptions\n"
                + assumptions.stream()
                        .map(line -> Human.wrap("- ", line) + "\n")
                        .collect(Collectors.joining());
    }

    public Json json() {
        Json json = Json.document()
                .put("enough_history", !outlooks.isEmpty())
                .put("years", years)
                .put("assumptions", assumptions);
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
                    .put("limit_extrapolated", outlook.extrapolated);
        }
        return json;
    }
}
