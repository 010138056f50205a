package dev.dreamdisk.tools.harness;

import dev.dreamdisk.hfsl.settings.Settings;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Settings as a test spells them. */
public final class TestSettings {
    private TestSettings() {}

    /** From words like {@code profile=emmc size=16M}. */
    public static Settings of(String words) {
        return Settings.of(Stream.of(words.split(" "))
                .map(word -> word.split("="))
                .collect(Collectors.toMap(sides -> sides[0], sides -> sides[1])));
    }
}
