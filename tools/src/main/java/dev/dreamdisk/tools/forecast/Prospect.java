package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.tools.text.Human;

/** How much longer a drive lasts at the rate seen so far, in one plain sentence. It is quicker than a whole {@link Forecast}. */
public final class Prospect {
    private Prospect() {}

    /** Empty for a drive that has worn out. */
    public static String of(DriveStatus status) {
        if (status.wornOut()) {
            return "";
        }
        if (status.total().get(Counter.HOST_BYTES_WRITTEN) == 0) {
            return "Nothing has been written to it.";
        }
        if (Estimate.doubt(status).isPresent()) {
            return "It is too early to say how long it will last; the cost of a write may yet change.";
        }
        Estimate estimate = Estimate.of(status, 0);
        double bytes = estimate.bytesLeft();
        if (bytes == 0) {
            return "It is past the end of its life.";
        }
        Tally seen = status.sinceMark();
        double seconds = bytes * seen.seconds() / (double) seen.get(Counter.HOST_BYTES_WRITTEN);
        boolean calibrated = status.settings().is(Setting.RECOVERY, "table")
                && !status.settings().cell().isMeasured();
        return "It can take " + Human.bytes(bytes) + " more of such writes"
                + (seconds == 0 ? "" : ", which is " + Human.duration(seconds) + " at this pace")
                + (estimate.isExtrapolated() ? ", by extrapolation." : calibrated ? ", by a calibration." : ".");
    }
}
