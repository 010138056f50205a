package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A drive's future if the workload since its mark goes on. Each recovery model is worked out when it is first asked for. */
public final class Forecast {
    private static final double DAY_SECONDS = 86_400;

    private final DriveStatus status;
    private final double years;
    private final long statedBytesPerDay;
    private final Optional<UnsettledReason> unsettled;
    private final Map<RecoveryModel, Projection> projections = new EnumMap<>(RecoveryModel.class);

    /**
     * Looks {@code years} ahead.
     *
     * @param statedBytesPerDay what the host writes, or 0 for the rate seen since the mark
     */
    public Forecast(DriveStatus status, double years, long statedBytesPerDay) {
        this.status = status;
        this.years = years;
        this.statedBytesPerDay = statedBytesPerDay;
        unsettled = Estimate.unsettled(status);
    }

    public DriveStatus status() {
        return status;
    }

    public double years() {
        return years;
    }

    /** Why the workload cannot be carried forward yet. There are no projections then. */
    public Optional<UnsettledReason> unsettled() {
        return unsettled;
    }

    /** Whether the host has written in no device time, and no rate was stated. Only bytes can be projected then. */
    public boolean lacksRate() {
        return !status.wornOut() && bytesPerSecond() == 0 && status.sinceMark().get(Counter.HOST_BYTES_WRITTEN) > 0;
    }

    /** Whether the drive still works, and the time that it has left is known. */
    public boolean predictsLife() {
        return !status.wornOut() && !lacksRate() && unsettled.isEmpty();
    }

    public boolean hasStatedRate() {
        return statedBytesPerDay > 0;
    }

    public double bytesPerDay() {
        return bytesPerSecond() * DAY_SECONDS;
    }

    /** The write amplification that is carried forward, outside the SLC cache. */
    public double writeAmplification() {
        return cost().programsPerByte() * status.geometry().shape().payloadBytes();
    }

    /** The effective cycles that each program is taken to add. */
    public double cyclesPerProgram() {
        return cost().weight();
    }

    public boolean isLevelled() {
        return Retirement.isLevelled(status);
    }

    /** How many blocks share the new cycles. */
    public int blocksInUse() {
        return Retirement.blocksInUse(status).size();
    }

    /** The projection under the drive's own recovery model. */
    public Projection own() {
        return under(status.settings().recovery());
    }

    public Projection under(RecoveryModel recovery) {
        if (unsettled.isPresent()) {
            throw new IllegalStateException("an unsettled workload has no projection");
        }
        return projections.computeIfAbsent(recovery, this::project);
    }

    private Projection project(RecoveryModel recovery) {
        // A wear model is costly to build, and wear asks only for the drive's own.
        WearModel model = recovery == status.settings().recovery()
                ? status.model()
                : status.settings()
                        .change(Map.of(Setting.RECOVERY.key(), recovery.name().toLowerCase(Locale.ROOT)))
                        .wearModel();
        double pace = bytesPerSecond() == 0 ? Double.POSITIVE_INFINITY : (double) statedBytesPerDay / DAY_SECONDS;
        return new Projection(status, recovery, new Estimate(status, model, cost(), pace), bytesPerSecond(), years);
    }

    /** The cost of a write since the mark. A worn-out drive may have had none, and then uniform writes are assumed. */
    private WriteCost cost() {
        return status.sinceMark().get(Counter.HOST_BYTES_WRITTEN) == 0
                ? WriteCost.ofUniformWrites(status)
                : WriteCost.seen(status);
    }

    private double bytesPerSecond() {
        Counters seen = status.sinceMark();
        return hasStatedRate() || seen.seconds() == 0
                ? (double) statedBytesPerDay / DAY_SECONDS
                : (double) seen.get(Counter.HOST_BYTES_WRITTEN) / seen.seconds();
    }
}
