package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;

/** The policies that a drive's settings name. */
public record Policies(GcPolicy gc, PlacementPolicy placement) {
    /** For a drive that takes no requests, which has to open even where a user's class is missing. */
    public static Policies unused() {
        return new Policies(new Greedy(), new NoLeveling());
    }

    public static Policies of(Settings settings) {
        GcPolicy gc = switch (settings.text(Setting.GC)) {
            case "greedy" -> new Greedy();
            case "cost-benefit" -> new CostBenefit();
            default -> load(settings, Setting.GC, GcPolicy.class);
        };
        PlacementPolicy placement = switch (settings.text(Setting.WEAR_LEVELING)) {
            case "stress" -> new StressLeveling();
            case "erase-count" -> new EraseCountLeveling();
            case "none" -> new NoLeveling();
            default -> load(settings, Setting.WEAR_LEVELING, PlacementPolicy.class);
        };
        return new Policies(gc, placement);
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
