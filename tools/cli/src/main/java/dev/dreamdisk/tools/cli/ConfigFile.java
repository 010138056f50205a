package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Toml;
import dev.dreamdisk.tools.text.TextInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Replaces {@code serve --config FILE} by the options in that file, ahead of those that were typed. */
final class ConfigFile {
    static final String OPTION = "--config";

    private static final String SETTINGS_TABLE = "set.";

    private ConfigFile() {}

    static String[] expand(String[] words) throws IOException {
        List<String> expanded = new ArrayList<>(List.of(words));
        for (int at = 1; at < words.length && words[0].equals("serve"); at++) {
            boolean joined = words[at].startsWith(OPTION + "=");
            if (joined || (words[at].equals(OPTION) && at + 1 < words.length)) {
                String file = joined ? words[at].substring(OPTION.length() + 1) : words[at + 1];
                // The parser refuses an empty name.
                expanded.addAll(1, file.isEmpty() ? List.of() : options(Path.of(file), List.of(words)));
                break;
            }
        }
        if (expanded.stream()
                                .filter(word -> (word + "=").startsWith(OPTION + "="))
                                .count()
                        > 1
                && words[0].equals("serve")) {
            throw new IllegalArgumentException(OPTION + " is given twice; put all the options in one file");
        }
        return expanded.toArray(String[]::new);
    }

    private static List<String> options(Path file, List<String> typed) throws IOException {
        List<String> options = new ArrayList<>();
        Map<String, String> entries = Toml.read(TextInput.open(file), file.toString());
        if (entries.isEmpty()) {
            throw new IllegalArgumentException(
                    file + " has no options; add some, such as size = \"1G\", or leave --config out");
        }
        for (Map.Entry<String, String> entry : entries.entrySet()) {
            if (entry.getValue().isEmpty()
                    && !entry.getKey().startsWith(SETTINGS_TABLE)
                    && !EmptyValues.isMeaningful(option(entry))) {
                if (typed.stream().noneMatch(word -> (word + "=").startsWith(option(entry) + "="))) {
                    throw new IllegalArgumentException(
                            file + ": " + entry.getKey() + " is empty; give it a value, or remove the line");
                }
                continue;
            }
            try {
                List<String> words = words(entry);
                new CommandLine(new ServeCommand())
                        .setCaseInsensitiveEnumValuesAllowed(true)
                        .parseArgs(Stream.concat(Stream.of("image"), words.stream())
                                .toArray(String[]::new));
                options.addAll(words);
            } catch (IllegalArgumentException | CommandLine.ParameterException refused) {
                throw new IllegalArgumentException(
                        file + ": " + refused.getMessage()
                                + "; keys are the options of 'dreamdisk serve --help', and settings go under [set]",
                        refused);
            }
        }
        return options;
    }

    private static List<String> words(Map.Entry<String, String> entry) {
        if (entry.getKey().startsWith(SETTINGS_TABLE)) {
            Setting setting = Setting.named(entry.getKey().substring(SETTINGS_TABLE.length()));
            return List.of("--set=" + setting.key() + "=" + setting.normalize(entry.getValue()));
        }
        String option = option(entry);
        if (option.equals("--attach") && entry.getValue().matches("(?i)true|false")) {
            return Boolean.parseBoolean(entry.getValue()) ? List.of("--attach=") : List.of();
        }
        return List.of(option + "=" + entry.getValue());
    }

    private static String option(Map.Entry<String, String> entry) {
        return "--" + entry.getKey().replace('_', '-');
    }
}
