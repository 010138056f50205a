package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.figures.DerivedStats;

/**
 * A load in its steady state on one drive.
 *
 * @param status the scale model's, marked where the steady state began
 * @param lifetimeBytes what the host could write to the drive, at its full size
 * @param keptPace the share of the load's bytes a second that the drive can take; 1 if it keeps up
 */
public record SteadyState(DriveStatus status, double lifetimeBytes, Limit limit, double keptPace) {
    public boolean overloaded() {
        return keptPace < 1;
    }

    public DerivedStats figures() {
        return DerivedStats.of(status, true);
    }
}
