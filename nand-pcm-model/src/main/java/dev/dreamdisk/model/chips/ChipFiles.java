package dev.dreamdisk.model.chips;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** Reads the chips' files. Each is a valid TOML profile, and keeps to the lines that are valid Java properties too. */
public final class ChipFiles {
    public static final List<String> NAMES = List.of("mlc", "slc", "tlc-ct", "tlc-fg", "qlc");

    private ChipFiles() {}

    /** The settings in which one of {@link #NAMES} differs from the defaults. */
    public static Map<String, String> read(String name) {
        return read(ChipFiles.class, name);
    }

    /** The same for any such file that lies beside a class. */
    public static Map<String, String> read(Class<?> beside, String name) {
        Properties lines = new Properties();
        try (InputStream file = Objects.requireNonNull(beside.getResourceAsStream(name + ".toml"), name)) {
            lines.load(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Map<String, String> settings = new HashMap<>();
        lines.stringPropertyNames()
                .forEach(key -> settings.put(key, lines.getProperty(key).replace("\"", "")));
        return settings;
    }
}
