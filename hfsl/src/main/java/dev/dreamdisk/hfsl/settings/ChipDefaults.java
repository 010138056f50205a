package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.model.chips.ChipFiles;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Works out which chip the settings describe. A setting that is not given takes its profile's value, or else the
 * chip's.
 */
final class ChipDefaults {
    private static final Map<String, Map<Setting, String>> BY_CHIP = new ConcurrentHashMap<>();

    private ChipDefaults() {}

    /** Adds every setting that the chip has and {@code given} lacks, and refuses one that it does not have. */
    static void complete(Map<Setting, String> given) {
        Map<Setting, String> profile = profileOf(given);
        if (!given.containsKey(Setting.CHIP) && !given.containsKey(Setting.CELL)) {
            Stream.of(Setting.CHIP, Setting.CELL)
                    .filter(profile::containsKey)
                    .forEach(setting -> given.put(setting, profile.get(setting)));
        }
        Map<Setting, String> defaults = of(baseOf(given));
        String cell = Objects.requireNonNull(defaults.get(Setting.CELL));
        if (!given.getOrDefault(Setting.CELL, cell).equals(cell)) {
            throw new IllegalArgumentException("chip=" + given.get(Setting.CHIP) + " has cell=" + cell + ", not "
                    + given.get(Setting.CELL) + "; give only one of the two");
        }
        if (!ChipFiles.NAMES.contains(given.getOrDefault(Setting.CHIP, "mlc"))) {
            given.putIfAbsent(Setting.MEASURED_CYCLES, "0");
        }
        profile.keySet().removeAll(List.of(Setting.CHIP, Setting.CELL));
        defaults.forEach((setting, value) -> given.putIfAbsent(setting, profile.getOrDefault(setting, value)));
        given.keySet().forEach(setting -> requireScope(setting, cellOf(cell)));
    }

    static void requireScope(Setting setting, Cell cell) {
        if (!setting.scope().covers(cell)) {
            throw new IllegalArgumentException(
                    setting.key() + " is a setting of " + setting.scope().cells() + " chips, and this one is " + cell
                            + "; leave it out, or choose another chip");
        }
    }

    static boolean isBuiltIn(Settings settings) {
        String chip = settings.text(Setting.CHIP);
        return ChipFiles.NAMES.contains(chip)
                && of(chip).entrySet().stream()
                        .filter(entry -> entry.getKey().isChipConstant())
                        .allMatch(entry -> settings.text(entry.getKey()).equals(entry.getValue()));
    }

    private static Map<Setting, String> profileOf(Map<Setting, String> given) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        Profile.named(given.getOrDefault(Setting.PROFILE, "mlc"))
                .orElseThrow()
                .settings(given.getOrDefault(Setting.PROFILE_EDITION, Setting.PROFILE_EDITION.defaultValue()))
                .forEach((key, value) ->
                        values.put(Setting.named(key), Setting.named(key).normalize(value)));
        return values;
    }

    /** The built-in chip whose values fill the gaps. A misspelt name must not pass for a chip of the user's own. */
    private static String baseOf(Map<Setting, String> given) {
        Cell cell = cellOf(given.getOrDefault(Setting.CELL, "mlc"));
        String chip = given.getOrDefault(Setting.CHIP, cell.usualChip());
        if (ChipFiles.NAMES.contains(chip)) {
            return chip;
        }
        if (!cell.isMeasured() || !given.containsKey(Setting.RBER_FRESH)) {
            throw new IllegalArgumentException(
                    "there is no chip '" + chip + "'; give " + String.join(", ", ChipFiles.NAMES)
                            + ", or describe your own with at least cell (tlc or qlc) and rber_fresh");
        }
        return cell.usualChip();
    }

    private static Map<Setting, String> of(String chip) {
        return BY_CHIP.computeIfAbsent(chip, name -> {
            // A chip is mlc, but for what its own file says.
            Map<String, String> file = Toml.resource(ChipFiles.class, "mlc");
            file.putAll(Toml.resource(ChipFiles.class, name));
            Cell cell = cellOf(Objects.requireNonNull(file.get(Setting.CELL.key())));
            Map<Setting, String> values = new EnumMap<>(Setting.class);
            for (Setting setting : Setting.values()) {
                String own = file.get(setting.key());
                if (setting.scope().covers(cell)) {
                    values.put(setting, own == null ? setting.defaultValue() : setting.normalize(own));
                }
            }
            return values;
        });
    }

    private static Cell cellOf(String value) {
        return Cell.valueOf(value.toUpperCase(Locale.ROOT));
    }
}
