package dev.dreamdisk.tools.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Refuses an empty value by its option's name. As a path, one would stand for the current directory. */
final class EmptyValues {
    /**
     * The options for which an empty value means something: any free device, a command that does nothing, loopback, and
     * a trace's device that has no name.
     */
    private static final Set<String> MEANINGFUL = Set.of("--attach", "--run", "--bind", "--device");

    private EmptyValues() {}

    static void refuse(ParseResult parsed) {
        for (ArgSpec argument : parsed.matchedArgs()) {
            if (isRefused(argument, parsed.originalArgs())) {
                throw new ParameterException(
                        parsed.commandSpec().commandLine(),
                        argument instanceof OptionSpec option
                                ? option.longestName() + " is empty; give it a value, or leave it out"
                                : argument.paramLabel() + " is empty; give a path");
            }
        }
        parsed.subcommands().forEach(EmptyValues::refuse);
    }

    static boolean isMeaningful(String option) {
        return MEANINGFUL.contains(option);
    }

    private static boolean isRefused(ArgSpec argument, List<String> words) {
        List<String> values = argument.originalStringValues();
        if (!(argument instanceof OptionSpec option)) {
            return values.contains("") && List.of(argument.auxiliaryTypes()).contains(Path.class);
        }
        if (option.typeInfo().isBoolean()) {
            // The parser takes that for false.
            return words.contains(option.longestName() + "=") && !Boolean.TRUE.equals(option.<Boolean>getValue());
        }
        // Of an option that is given twice, the last counts.
        List<String> counted =
                option.isMultiValue() ? values : values.subList(Math.max(0, values.size() - 1), values.size());
        return counted.contains("") && !isMeaningful(option.longestName());
    }
}
