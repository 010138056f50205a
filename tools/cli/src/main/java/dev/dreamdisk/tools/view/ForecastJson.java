package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.forecast.Projection;
import dev.dreamdisk.tools.text.Json;
import java.util.List;
import java.util.Optional;

/** The object of {@code forecast --json}; docs/reference/json.md describes each key. */
public final class ForecastJson {
    private ForecastJson() {}

    public static Json of(Forecast forecast) {
        ForecastText text = new ForecastText(forecast);
        Optional<String> refusal = text.refusal();
        Json json = Json.document()
                .put("enough_history", refusal.isEmpty())
                .put("ground", ground(forecast))
                .put("years", forecast.years())
                .put("assumptions", refusal.map(List::of).orElseGet(text::assumptions))
                .put("years_left", refusal.isEmpty() ? yearsLeft(forecast.own()) : null);
        if (refusal.isPresent()) {
            return json;
        }
        Spread cycles = forecast.own().peCycles();
        json.put("bytes_per_day", forecast.bytesPerDay())
                .put("recovery_gap_s", forecast.own().gapSeconds());
        json.child("pe_cycles")
                .put("min", cycles.min())
                .put("mean", cycles.mean())
                .put("max", cycles.max());
        for (RecoveryModel recovery : List.of(RecoveryModel.NONE, RecoveryModel.EQUATIONS, RecoveryModel.TABLE)) {
            Projection projection = forecast.under(recovery);
            json.child("recovery")
                    .child(Json.word(recovery))
                    .put("vth_shift_mv", projection.shiftMillivolts())
                    .put("life_used", projection.lifeUsed())
                    .put("years_left", yearsLeft(projection))
                    .put("terabytes_written", projection.bytesWritten() / 1e12)
                    .put("limit", projection.limit())
                    .put("limit_extrapolated", projection.isExtrapolated())
                    .put("calibration", recovery == RecoveryModel.TABLE);
        }
        return json;
    }

    private static String ground(Forecast forecast) {
        if (forecast.status().wornOut()) {
            return "worn_out";
        }
        if (forecast.lacksRate() || forecast.status().sinceMark().get(Counter.HOST_BYTES_WRITTEN) == 0) {
            return "none";
        }
        return forecast.predictsLife() ? "settled" : "unsettled";
    }

    private static double yearsLeft(Projection projection) {
        return projection.secondsLeft() / WearModel.SECONDS_PER_YEAR;
    }
}
