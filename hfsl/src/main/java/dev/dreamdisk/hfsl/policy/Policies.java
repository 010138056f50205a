package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.hfsl.settings.BuiltInGc;
import dev.dreamdisk.hfsl.settings.BuiltInLeveling;
import dev.dreamdisk.hfsl.settings.BuiltInSeparation;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The policies that a drive's settings name. There is no {@code streams} where each kind of data has its own. */
public record Policies(
        GcPolicy gc, PlacementPolicy placement, @Nullable StreamPolicy streams) {
    /** An entry of 12 bytes, in a hash table that is about half full. */
    private static final int HELD_PAGE_BYTES = 24;

    /** Stand-ins for a drive that takes no requests, which has to open even where a user's class is missing. */
    public static Policies unused() {
        return new Policies(new GreedyGc(), new NoLeveling(), null);
    }

    public static Policies of(Settings settings) {
        GcPolicy gc = settings.gc().map(Policies::newGc).orElseGet(() -> load(settings, Setting.GC, GcPolicy.class));
        PlacementPolicy placement = settings.wearLeveling()
                .map(Policies::newPlacement)
                .orElseGet(() -> load(settings, Setting.WEAR_LEVELING, PlacementPolicy.class));
        Optional<BuiltInSeparation> separation = settings.separation();
        StreamPolicy streams = separation.isPresent()
                ? newStreams(separation.get())
                : load(settings, Setting.SEPARATION, StreamPolicy.class);
        if (streams != null && (streams.streams() < 1 || streams.streams() > StreamPolicy.MAX_STREAMS)) {
            throw new IllegalArgumentException("separation=" + settings.text(Setting.SEPARATION) + " asks for "
                    + streams.streams() + " streams; a policy may have 1 to " + StreamPolicy.MAX_STREAMS);
        }
        return new Policies(gc, placement, streams);
    }

    /** Whether it prefers the oldest of the blocks with the least live data. */
    public static boolean isGreedy(GcPolicy policy) {
        return policy instanceof GreedyGc;
    }

    /**
     * The heap that {@code separation} needs for a full drive: a word of history for each page, what adaptive learns
     * of it, and the request of each page in PCM or the SLC cache.
     */
    public static long heapBytes(Settings settings) {
        int own = settings.separation().equals(Optional.of(BuiltInSeparation.ADAPTIVE)) ? RewriteClassifier.BYTES : 0;
        long pages = settings.bytes(Setting.SIZE) / settings.bytes(Setting.MAP_UNIT);
        long heldPages = (settings.bytes(Setting.PCM_SIZE) + settings.bytes(Setting.SLC_CACHE))
                / settings.bytes(Setting.MAP_UNIT);
        return DeviceSettings.policyStreams(settings) == 0
                ? 0
                : pages * (Integer.BYTES + own) + heldPages * HELD_PAGE_BYTES;
    }

    private static GcPolicy newGc(BuiltInGc gc) {
        return switch (gc) {
            case GREEDY -> new GreedyGc();
            case COST_BENEFIT -> new CostBenefitGc();
            case SQRT_AGE -> new SqrtAgeGc();
            case MARGINAL -> new MarginalCostGc();
        };
    }

    private static PlacementPolicy newPlacement(BuiltInLeveling leveling) {
        return switch (leveling) {
            case STRESS -> new StressLeveling();
            case ERASE_COUNT -> new EraseCountLeveling();
            case NONE -> new NoLeveling();
        };
    }

    private static @Nullable StreamPolicy newStreams(BuiltInSeparation separation) {
        return switch (separation) {
            case ON, OFF -> null;
            case DAC -> new Dac();
            case SEPBIT -> new SepBit();
            case ADAPTIVE -> new AdaptiveStreams();
        };
    }

    private static <T> T load(Settings settings, Setting setting, Class<T> type) {
        String named = setting.key() + "=" + settings.text(setting);
        try {
            // An image names the class, so none of its code runs until it is known to be a policy.
            return Class.forName(
                            settings.text(setting),
                            false,
                            Thread.currentThread().getContextClassLoader())
                    .asSubclass(type)
                    .getConstructor()
                    .newInstance();
        } catch (ClassNotFoundException missing) {
            throw new IllegalArgumentException(
                    named + " names a class that was not found; put it on DREAMDISK_CLASSPATH, or set another policy",
                    missing);
        } catch (ReflectiveOperationException | ClassCastException | LinkageError unfit) {
            throw new IllegalArgumentException(
                    named + " cannot be used; it must implement " + type.getSimpleName()
                            + " and have a public constructor that takes nothing and does not throw",
                    unfit);
        }
    }
}
