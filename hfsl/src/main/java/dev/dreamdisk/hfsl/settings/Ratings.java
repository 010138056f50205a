package dev.dreamdisk.hfsl.settings;

import static dev.dreamdisk.hfsl.settings.Setting.ASSUMED_CYCLES;
import static dev.dreamdisk.hfsl.settings.Setting.RATED_CYCLES;
import static dev.dreamdisk.hfsl.settings.Setting.RATED_TBW;
import static dev.dreamdisk.hfsl.settings.Setting.SLC_ENDURANCE;
import static dev.dreamdisk.hfsl.settings.ValueType.AUTO;

import dev.dreamdisk.model.device.Geometry;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Tells a rating that the user gave, which nothing overrules, from one that a profile assumes. */
final class Ratings {
    static final long MOST_CYCLES = 1_000_000_000;
    static final String NONE = "none";

    private Ratings() {}

    /** Brings the rating's settings into line with each other. {@code values} are those of {@code settings}. */
    static void complete(Settings settings, Map<Setting, String> values, Set<Setting> given) {
        if (!given.contains(ASSUMED_CYCLES) && !given.contains(RATED_CYCLES) && !settings.isAuto(RATED_CYCLES)) {
            values.put(ASSUMED_CYCLES, settings.text(RATED_CYCLES));
        }
        if (!settings.isAuto(RATED_TBW)) {
            if (givesCycles(settings)) {
                throw new IllegalArgumentException("rated_tbw=" + settings.text(RATED_TBW) + " and rated_cycles="
                        + settings.text(RATED_CYCLES) + " are two ratings; give only one");
            }
            requireSizeOfRating(settings, given);
            settings.tbwWorkload().requireKnownCost(settings);
            values.put(RATED_CYCLES, AUTO);
            values.put(ASSUMED_CYCLES, NONE);
        }
        if (!given.contains(SLC_ENDURANCE)) {
            values.put(SLC_ENDURANCE, usualSlcEndurance(settings));
        }
    }

    /** Takes out of {@code kept} what followed from the old rating, if the {@code changes} name a new one. */
    static void forget(Settings old, Map<Setting, String> changes, Map<String, String> kept) {
        boolean replaced = changes.containsKey(RATED_CYCLES)
                || !changes.getOrDefault(RATED_TBW, old.text(RATED_TBW)).equals(old.text(RATED_TBW));
        if (replaced || changes.containsKey(Setting.TBW_WORKLOAD)) {
            kept.remove(SLC_ENDURANCE.key(), usualSlcEndurance(old));
        }
        if (replaced) {
            Set.of(RATED_CYCLES, RATED_TBW, ASSUMED_CYCLES).forEach(setting -> kept.remove(setting.key()));
        }
    }

    static boolean isGiven(Settings settings) {
        return givesCycles(settings) || !settings.isAuto(RATED_TBW);
    }

    /** The P/E cycles of the rating, given or assumed; infinite without one. */
    static double cycles(Settings settings) {
        if (settings.isAuto(RATED_TBW)) {
            return settings.isAuto(RATED_CYCLES) ? Double.POSITIVE_INFINITY : settings.number(RATED_CYCLES);
        }
        Geometry geometry = settings.geometry();
        double programmedBytes =
                settings.number(RATED_TBW) * 1e12 * settings.tbwWorkload().amplification(settings);
        double cycles =
                programmedBytes / geometry.wordlines() / geometry.shape().payloadBytes();
        return Math.max(1, Math.min(MOST_CYCLES, Math.rint(cycles)));
    }

    /** Terabytes that were rated for a larger drive would give its cells that many times their cycles. */
    private static void requireSizeOfRating(Settings settings, Set<Setting> given) {
        String rating = "rated_tbw=" + settings.text(RATED_TBW);
        String remedy = "; give the size of the drive in the datasheet, or rated_cycles, which hold at any size";
        if (!given.contains(Setting.SIZE)) {
            throw new IllegalArgumentException(rating + " holds for one size" + remedy);
        }
        double driveWrites = settings.number(RATED_TBW) * 1e12 / (double) settings.bytes(Setting.SIZE);
        if (driveWrites > mostDriveWrites(settings.cell())) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s would fill size=%s %,.0f times, and the limit for %s is %,d%s",
                    rating,
                    settings.text(Setting.SIZE),
                    driveWrites,
                    settings.cell(),
                    mostDriveWrites(settings.cell()),
                    remedy));
        }
    }

    /** Assumed: the hardiest drives are rated for 100, 25 and 10 drive writes a day over five years. Rounded up. */
    private static int mostDriveWrites(Cell cell) {
        return switch (cell) {
            case SLC -> 200_000;
            case MLC -> 50_000;
            case TLC, QLC -> 20_000;
        };
    }

    private static boolean givesCycles(Settings settings) {
        return !settings.isAuto(RATED_CYCLES) && !settings.text(RATED_CYCLES).equals(settings.text(ASSUMED_CYCLES));
    }

    /** Cells that outlast the profile's do so at one bit too. Otherwise its guess at the SLC area would overrule the rating. */
    private static String usualSlcEndurance(Settings settings) {
        Map<String, String> profile = settings.profile().settings(settings.text(Setting.PROFILE_EDITION));
        double cycles = Double.parseDouble(profile.getOrDefault(SLC_ENDURANCE.key(), SLC_ENDURANCE.defaultValue()));
        if (isGiven(settings) && settings.bytes(Setting.SLC_CACHE) > 0) {
            String assumed = profile.get(RATED_CYCLES.key());
            double rated = cycles(settings);
            cycles = Math.max(cycles, assumed == null ? rated : cycles * rated / Double.parseDouble(assumed));
        }
        return Long.toString(Math.min(MOST_CYCLES, Math.round(cycles)));
    }
}
