package dev.dreamdisk.tools.bench;

import java.util.HashMap;
import java.util.Map;

/**
 * A drive's gain in life over {@code coding=plain}, as the factors that its parts add when switched on in this order.
 *
 * @param compression with the conventional layout of the levels, {@code dream1}
 * @param codingLast what the level code adds if it comes last instead: the drive over itself with {@code dream1}
 */
record GainBreakdown(
        double compression, double coding, double packing, double placement, double life, double codingLast) {
    static GainBreakdown of(LifeMeter meter, Map<String, String> drive) {
        Map<String, String> unplaced = without(drive, "separation");
        Map<String, String> unpacked = without(unplaced, "packing");
        double compressed = meter.life(conventional(unpacked));
        return new GainBreakdown(
                compressed,
                meter.life(unpacked) / compressed,
                meter.life(unplaced) / meter.life(unpacked),
                meter.life(drive) / meter.life(unplaced),
                meter.life(drive),
                meter.life(drive) / meter.life(conventional(drive)));
    }

    private static Map<String, String> without(Map<String, String> settings, String key) {
        Map<String, String> rest = new HashMap<>(settings);
        rest.remove(key);
        return rest;
    }

    private static Map<String, String> conventional(Map<String, String> settings) {
        Map<String, String> changed = new HashMap<>(settings);
        changed.put("coding", "dream1");
        return changed;
    }
}
