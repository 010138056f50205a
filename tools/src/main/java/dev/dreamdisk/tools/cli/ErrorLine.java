package dev.dreamdisk.tools.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;

/**
 * Turns an error into one line on standard error and an exit status. An {@link IllegalArgumentException} is wrong
 * usage and an {@link IOException} is a failure. Anything else is a bug, and keeps its stack trace.
 */
final class ErrorLine {
    private ErrorLine() {}

    static int usage(ParameterException error) {
        CommandLine command = error.getCommandLine();
        String help = command.getCommandSpec().qualifiedName() + " --help";
        return print(command, error.getMessage() + "; see '" + help + "'", ExitCode.USAGE);
    }

    static int failure(Exception error, CommandLine command) {
        Throwable cause = error instanceof UncheckedIOException ? error.getCause() : error;

        if (cause instanceof IllegalArgumentException) {
            return print(command, String.valueOf(cause.getMessage()), ExitCode.USAGE);
        }
        if (cause instanceof IOException failure) {
            return print(command, describe(failure), ExitCode.SOFTWARE);
        }
        throw new IllegalStateException(error);
    }

    private static String describe(IOException error) {
        if (error instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or directory; check the path";
        }
        if (error instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied; check its owner and mode";
        }
        return String.valueOf(error.getMessage());
    }

    private static int print(CommandLine command, String message, int status) {
        command.getErr().println("dreamdisk: " + message.replaceAll("\\p{Cc}+", " "));
        command.getErr().flush();
        return status;
    }
}
