package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import java.util.Map;
import java.util.Optional;

/** What one run and a profile cannot show. The life is worked out again with each, and its range holds them all. */
public enum Doubt {
    /** Each run rewrites the very addresses of the last. */
    ALL_IN_PLACE,
    /** Each run's files all go to new addresses. */
    ALL_APPENDED,
    /** The filesystem's TRIMs come too late, or miss what is freed in small pieces. */
    NO_TRIM,
    /** The controller makes a flush safe at no cost. No maker says what one costs on a drive without power protection. */
    FREE_FLUSHES,
    /** The part has no SLC area for flushed fragments, so a flush pads a whole wordline of the main area. */
    NO_SLC_AREA;

    /** The scenario under this assumption; empty if it does not apply. */
    Optional<Scenario> scenario(Settings drive, RecordedLoad load) {
        return switch (this) {
            case ALL_IN_PLACE -> assuming(PatternClassifier.Assumption.ALL_IN_PLACE, drive, load);
            case ALL_APPENDED -> assuming(PatternClassifier.Assumption.ALL_APPENDED, drive, load);
            case NO_TRIM -> load.trims() ? Optional.of(new Scenario(drive, load.withoutTrims())) : Optional.empty();
            case FREE_FLUSHES ->
                drive.isOn(Setting.POWER_PROTECTION)
                        ? Optional.empty()
                        : Optional.of(new Scenario(drive, load.withoutFlushes()));
            case NO_SLC_AREA -> withoutSlcArea(drive).map(other -> new Scenario(other, load));
        };
    }

    /** The drive of {@link #NO_SLC_AREA}; empty if it sends no flushes to such an area. */
    static Optional<Settings> withoutSlcArea(Settings drive) {
        if (!drive.keepsMetadataInSlc() || drive.isOn(Setting.POWER_PROTECTION)) {
            return Optional.empty();
        }
        Map<String, String> values = drive.asMap();
        values.put(Setting.SLC_CACHE.key(), "0");
        return Optional.of(Settings.of(values));
    }

    private static Optional<Scenario> assuming(
            PatternClassifier.Assumption assumption, Settings drive, RecordedLoad load) {
        PatternClassifier patterns = new PatternClassifier(load.duty().run(), drive, assumption);
        return drive.mapsAllocationUnits() || patterns.agreesWith(load.patterns())
                ? Optional.empty()
                : Optional.of(new Scenario(drive, load.with(patterns)));
    }
}
