package dev.dreamdisk.tools.cli;

import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options that decide a command's results, spelled one way however they were typed, so that two runs can be compared. */
final class GivenOptions {
    /**
     * The options that are left out. The {@code --set} values replace the first three, so a profile's file is not
     * needed again. The others only choose an output.
     */
    private static final Set<String> LEFT_OUT = Set.of(
            "--size",
            "--profile",
            "--set",
            "--json",
            "--csv",
            "--report",
            "--series",
            "--requests",
            "--shard",
            "--fail-under",
            "--compare");

    private GivenOptions() {}

    static List<String> of(CommandSpec spec, Sweep sweep) {
        List<String> words = new ArrayList<>();
        spec.commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !LEFT_OUT.contains(option.longestName()))
                .sorted(Comparator.comparing(OptionSpec::longestName))
                .forEach(option -> words.addAll(words(option.longestName(), option.getValue())));
        sweep.assignments().forEach(assignment -> words.add("--set=" + assignment));
        return words;
    }

    private static List<String> words(String name, Object value) {
        if (value instanceof Boolean on) {
            return on ? List.of(name) : List.of();
        }
        if (value instanceof List<?> items) {
            return items.stream().map(item -> name + "=" + item).toList();
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> name + "=" + entry.getKey() + "=" + entry.getValue())
                    .toList();
        }
        return List.of(name + "=" + (value instanceof Enum<?> constant ? Human.word(constant) : value));
    }
}
