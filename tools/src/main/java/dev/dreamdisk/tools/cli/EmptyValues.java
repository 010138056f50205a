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
    /** Any free device, a command that does nothing, loopback, and a trace's device that has no name. */
    private static final Set<String> MEANINGFUL = Set.of("--attach", "--run", "--bind", "--device");

    private EmptyValues() {}

    static void refuse(ParseResult parsed) {
        for (ArgSpec argument : parsed.matchedArgs()) {
            if (isRefused(argument)) {
                throw new ParameterException(
                        parsed.commandSpec().commandLine(),
                        argument instanceof OptionSpec option
                                ? option.longestName() + " is empty; give it a value, or leave it out"
                                : argument.paramLabel() + " is empty; give a path");
            }
        }
        parsed.subcommands().forEach(EmptyValues::refuse);
    }

    static boolean isRefused(ArgSpec argument) {
        List<String> values = argument.originalStringValues();
        // Of an option that is given twice, the last counts.
        List<String> counted =
                argument.isMultiValue() ? values : values.subList(Math.max(0, values.size() - 1), values.size());
        return counted.contains("")
                && (argument instanceof OptionSpec option
                        ? !option.typeInfo().isBoolean() && !MEANINGFUL.contains(option.longestName())
                        : List.of(argument.auxiliaryTypes()).contains(Path.class));
    }
}
