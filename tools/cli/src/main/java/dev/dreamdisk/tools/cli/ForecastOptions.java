package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Forecast;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a forecast assumes. */
final class ForecastOptions {
    @Option(names = "--years", paramLabel = "N", description = "How far to look ahead. Default: 5.")
    private double years = 5;

    @Option(
            names = "--per-day",
            paramLabel = "SIZE",
            description = "What the host writes each day, like 40G. Default: the rate seen so far.")
    private @Nullable String perDay;

    /** A forecast from the workload since the mark, or from the whole life if there is no mark. */
    Forecast of(DriveStatus status) {
        if (!(years > 0 && years <= 1000)) {
            throw new IllegalArgumentException("--years cannot be " + years + "; it takes more than 0, up to 1000");
        }
        long bytes = perDay == null ? 0 : Sizes.parse(perDay.replaceFirst("(?i)\\s*(/|per |a )d(ay)?$", ""));
        if (perDay != null && bytes == 0) {
            throw new IllegalArgumentException("--per-day cannot be 0; give an amount like 40G");
        }
        return new Forecast(status, years, bytes);
    }
}
