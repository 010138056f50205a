package dev.dreamdisk.hfsl.migrate;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The value that each setting has on an image made before the setting existed: the one that keeps the image's behaviour.
 * Every new setting needs a line here, since it would otherwise take what the image's profile means today. If that
 * differs, the value goes in {@code editions/1.toml} too.
 */
final class AddedSettings {
    private final Map<String, String> settings;

    private AddedSettings(Map<String, String> stored) {
        settings = new LinkedHashMap<>(stored);
    }

    /** The stored settings, and those that they lack. */
    static Map<String, String> complete(Map<String, String> stored) {
        AddedSettings added = new AddedSettings(stored);
        added.sinceFormat1();
        added.sinceFormat2();
        return added.settings;
    }

    private void sinceFormat1() {
        copy("chip", "cell");
        copy("map_unit", "page_size");
        add("profile", "mlc");
        add("slc_cache", "0");
        add("map_cache", "all");
        add("soft_ecc_bits", "auto");
        add("read_retry", "off");
        add("rated_cycles", "auto");
        add("retention_goal", "0");
        add("variation", "0");
        add("power_protection", "on");
        add("slc_endurance", "50000");
        add("pcm_endurance", "1000000000");
        add("dies", "1");
        add("planes", "1");
        add("bus_mb_s", "0");
        add("host_mb_s", "0");
        add("request_us", "0");
        add("command_us", "0");
        add("write_cache", "0");
        add("suspend", "off");
        add("suspend_us", "20");
        add("slc_read_us", "30");
        add("slc_program_us", "220");
        add("retry_extra_us", "36");
        add("soft_read_us", "250");
    }

    private void sinceFormat2() {
        // One line for each setting that format 3 adds.
        add("profile_edition", "1");
        add("allocation_unit", "0");
        add("open_units", "2");
        add("small_write_buffer", "0");
        add("rated_tbw", "auto");
        add("tbw_workload", "jesd219");
        settings.computeIfAbsent(
                "assumed_cycles",
                absent -> settings.getOrDefault("rated_cycles", "auto").replace("auto", "none"));
        copy("storage_temperature", "temperature");
        add("slc_role", "cache");
        add("map_log", "0");
        add("metadata", "off");
        add("rewrite_window", "0");
    }

    private void add(String key, String value) {
        settings.putIfAbsent(key, value);
    }

    /** For a setting whose work an older one did. */
    private void copy(String key, String olderKey) {
        settings.computeIfAbsent(key, absent -> settings.get(olderKey));
    }
}
