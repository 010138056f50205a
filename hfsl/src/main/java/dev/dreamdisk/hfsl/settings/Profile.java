package dev.dreamdisk.hfsl.settings;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** The built-in starting points for a drive's settings. */
public enum Profile {
    MLC(Map.of()),
    SLC(Map.of("cell", "slc")),
    /** The prototype of Li et al. */
    DSAL(Map.of(
            "page_size",
            "2K",
            "channels",
            "8",
            "pcm_channels",
            "2",
            "ssw",
            "2K",
            "compression",
            "none",
            "coding",
            "plain")),
    /** What lasts longest in docs/lifetime.md. */
    ENDURANCE(Map.of("coding", "shaped", "packing", "dense", "compression", "zstd"));

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, String> values;

    Profile(Map<String, String> values) {
        this.values = values;
    }

    public static Optional<Profile> named(String name) {
        return Arrays.stream(values())
                .filter(profile -> profile.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** The settings in which it differs from the defaults. */
    public Map<String, String> settings() {
        return values;
    }
}
