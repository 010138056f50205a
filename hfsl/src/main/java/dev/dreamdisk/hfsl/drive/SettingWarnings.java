package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.fault.UnflushedChanges;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PackingMode;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.HeapBudget;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Checks settings before a drive is made. It warns of those that are each allowed, but together give a drive that will
 * not do what the user expects.
 */
public final class SettingWarnings {
    private SettingWarnings() {}

    /** Every warning for these settings. Each is one line that names the remedy. */
    public static List<String> warnings(Settings settings) {
        return warnings(settings, Runtime.getRuntime().maxMemory());
    }

    /** Refuses a drive that is about to be filled, if Java's heap cannot hold it then. */
    public static void requireHeapToFill(Settings settings) throws ImageException {
        HeapBudget.requireRoomWhenFull(layout(settings), Runtime.getRuntime().maxMemory());
    }

    /** Throws {@link IllegalArgumentException} if the settings name a class that cannot be loaded as a policy. */
    public static void requirePolicies(Settings settings) {
        Policies.of(settings);
    }

    /** The warnings about the model, which also hold for a drive that stores no data. */
    public static List<String> ofModel(Settings settings) {
        return Stream.concat(
                        shortLife(settings).or(() -> shortMemory(settings)).stream(), idleSettings(settings).stream())
                .toList();
    }

    /** The warning for a drive that cannot be filled once, if it is one. */
    static Optional<String> shortLife(Settings settings) {
        double cycles = settings.wearModel().limitCycles();
        if (cycles > 1 || !settings.isOn(Setting.RETIRE)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the drive wears out before it is full once, as a block retires after %.2g cycles; %s, or set retire=off",
                cycles,
                remedy(settings)));
    }

    static List<String> warnings(Settings settings, long heapBytes) {
        List<String> warnings = new ArrayList<>(ofModel(settings));
        long needed = tableHeapBytes(settings) + UnflushedChanges.heapBytes(settings);
        // Java reports up to a thirtieth less than its -Xmx, as it leaves out a survivor space.
        if (needed - needed / 25 > heapBytes) {
            warnings.add("Java's heap of " + (heapBytes >> 20) + " MiB may run out before this drive is full; "
                    + HeapBudget.advice(needed));
        }
        return warnings;
    }

    private static Optional<String> shortMemory(Settings settings) {
        boolean lost = settings.hasMeasuredChip()
                && settings.readRetry() == Ecc.Retry.OFF
                && settings.number(Setting.RETRY_SCALE) > 0
                && settings.number(Setting.MISSED_VOLTAGE_RBER)
                        > settings.wearModel().rberLimit();
        if (!lost) {
            return Optional.empty();
        }
        return Optional.of("without read retry this chip's data is unreadable once its voltage has drifted, which takes"
                + " hours to weeks; use read_retry=walk or remember");
    }

    private static String remedy(Settings settings) {
        return switch (settings.wearModel().limit(0, 0)) {
            case RATED_CYCLES -> settings.isAuto(Setting.RATED_TBW) ? "raise rated_cycles" : "raise rated_tbw";
            case RETENTION_GOAL ->
                "shorten retention_goal, lower storage_temperature, use read_retry and a stronger ECC";
            default -> "raise ecc_bits, undo a change to the physics";
        };
    }

    /** Warnings for settings that have no effect on this chip. */
    private static List<String> idleSettings(Settings settings) {
        List<String> idle = new ArrayList<>();
        boolean measured = settings.hasMeasuredChip();
        if (measured && settings.recovery() != RecoveryModel.NONE) {
            idle.add("recovery=" + settings.text(Setting.RECOVERY) + " changes nothing on " + settings.cell()
                    + ", as the measurements already hold whatever rest gave those chips; leave it out");
        }
        if (measured && settings.coding() == Coding.DREAM1 && settings.packing() == PackingMode.PAIR) {
            idle.add("on " + settings.cell() + " compression gains only by fewer programs; add packing=dense");
        }
        if (measured && settings.coding() == Coding.PLAIN && settings.packsDensely()) {
            idle.add("coding=plain does not compress, so packing=dense gains nothing; add coding=dream1");
        }
        if (!measured && settings.readRetry() != Ecc.Retry.OFF) {
            idle.add("read_retry changes nothing on " + settings.cell()
                    + ", as the papers' model has one read voltage; choose a measured chip, like chip=tlc-ct");
        }
        return idle;
    }

    /** The heap that a full drive's table and its policies take. */
    static long tableHeapBytes(Settings settings) {
        return HeapBudget.bytesWhenFull(layout(settings)) + Policies.heapBytes(settings);
    }

    private static ImageLayout layout(Settings settings) {
        return TableRegions.layout(DriveSpec.of(settings));
    }
}
