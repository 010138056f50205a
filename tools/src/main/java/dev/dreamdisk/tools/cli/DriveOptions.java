package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.settings.Profile;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.model.chips.ChipFiles;
import dev.dreamdisk.tools.text.TomlFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a new drive. Only the parsing thread writes them. */
final class DriveOptions {
    @Option(
            names = "--size",
            paramLabel = "SIZE",
            description = "From 16M to 1T, like 1G or 1.5GiB. Default: 1G; for replay, what fits the trace.")
    private @Nullable String size;

    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description =
                    "A kind of drive, like sata or emmc, or a TOML file of settings. Default: mlc. 'dreamdisk create --help' lists them.")
    private @Nullable String profile;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A setting; 'dreamdisk set --help' lists them. In replay, KEY=V1,V2 sweeps it.")
    private List<String> assignments = new ArrayList<>();

    /** What the user gave, by key: the profile, overridden by the command line. The command line's values are not checked. */
    Map<String, String> given() throws IOException {
        Map<String, String> given = new LinkedHashMap<>(profile == null ? Map.of() : profile(profile));
        Map<String, String> typed = parse(assignments);
        if (size != null && typed.put(Setting.SIZE.key(), size) != null) {
            throw new IllegalArgumentException("the size is given twice; use --size alone");
        }
        given.keySet().removeAll(typed.keySet());
        given.putAll(typed);
        return given;
    }

    /** For an image that exists, a profile stands for the settings that it names. */
    static Map<String, String> asChanges(Map<String, String> given) {
        Map<String, String> changes = new LinkedHashMap<>(given);
        String name = changes.remove(Setting.PROFILE.key());
        if (name != null) {
            Profile.named(Setting.PROFILE.normalize(name))
                    .orElseThrow()
                    .settings()
                    .forEach(changes::putIfAbsent);
        }
        return changes;
    }

    static Map<String, String> parse(List<String> assignments) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String assignment : assignments) {
            String[] sides = assignment.split("=", 2);
            if (sides.length != 2) {
                throw new IllegalArgumentException("'" + assignment + "' is not a setting; write KEY=VALUE");
            }
            values.put(Setting.named(sides[0]).key(), sides[1]);
        }
        return values;
    }

    private static Map<String, String> profile(String name) throws IOException {
        Optional<Profile> builtIn = Profile.named(name);
        if (builtIn.isPresent()) {
            return Map.of(Setting.PROFILE.key(), builtIn.get().key());
        }
        if (!Files.exists(Path.of(name))) {
            throw new IllegalArgumentException(
                    "there is no profile '" + name + "'; give " + String.join(", ", Profile.names()) + " or a TOML file"
                            + (ChipFiles.NAMES.contains(name) ? ", or choose that chip with --set chip=" + name : ""));
        }
        Map<String, String> values = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        for (TomlFile.Entry entry : TomlFile.read(Path.of(name))) {
            // Tables only group keys for the reader.
            String key = entry.key().substring(entry.key().lastIndexOf('.') + 1);
            try {
                Setting setting = Setting.named(key);
                if (!seen.add(setting.key())) {
                    throw new IllegalArgumentException(setting.key() + " is set twice; remove one of the two");
                }
                values.put(setting.key(), setting.normalize(entry.value()));
            } catch (IllegalArgumentException refused) {
                throw new IllegalArgumentException(entry.where() + ": " + refused.getMessage(), refused);
            }
        }
        return values;
    }
}
