package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.settings.Profile;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Describes the kind of drive that settings give, so that a result for one kind is not mistaken for another's. */
public final class DriveKind {
    private DriveKind() {}

    public static String of(Settings settings) {
        Profile profile = settings.profile();
        List<String> extras = new ArrayList<>();
        if (settings.hasPcm()) {
            extras.add("PCM");
        }
        if (settings.compresses()) {
            extras.add("compression");
        }
        return profile.kind() + " (profile " + profile.key() + (settings.hasEarlierProfile() ? ", earlier edition" : "")
                + (isChanged(settings) ? ", changed)" : ")")
                + (extras.isEmpty()
                        ? ""
                        : ". It has " + String.join(" and ", extras) + ", which a drive in a shop does not");
    }

    private static boolean isChanged(Settings settings) {
        Map<String, String> free = new HashMap<>();
        Stream.of(
                        Setting.PROFILE,
                        Setting.PROFILE_EDITION,
                        Setting.SIZE,
                        Setting.SEED,
                        Setting.TEMPERATURE,
                        Setting.STORAGE_TEMPERATURE)
                .forEach(setting -> free.put(setting.key(), settings.text(setting)));
        return !Settings.stored(free).asMap().equals(settings.asMap());
    }
}
