package dev.dreamdisk.tools.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code dreamdisk} command. Exit status: 0 success, 1 failure, 2 wrong usage. */
@Command(
        name = "dreamdisk",
        description = "A Linux block device that wears out like flash.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {})
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** The whole command tree, with errors reported as one line each. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((error, args) -> ErrorLine.usage(error))
                .setExecutionExceptionHandler((error, command, parsed) -> ErrorLine.failure(error, command));
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"dreamdisk " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
