package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds and runs the system's programs, and holds how one ended.
 *
 * <p>All I/O on a served device is left to such child processes. A thread of the server that waited for the device could
 * not be killed, and would keep the dead server's socket and image open for ever.
 *
 * @param output standard output and error, without the last line end
 */
public record SystemCommand(boolean succeeded, String output) {
    /** On the PATH or else in sbin, which root's PATH may lack after su. */
    public static Optional<Path> find(String name) {
        return Stream.of((System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin").split(":"))
                .filter(directory -> !directory.isEmpty())
                .map(directory -> Path.of(directory, name).toAbsolutePath())
                .filter(path -> Files.isExecutable(path) && !Files.isDirectory(path))
                .findFirst();
    }

    /** The program's path. The refusal names the package that has it. */
    public static String require(String name, String debianPackage) throws IOException {
        return find(name)
                .orElseThrow(
                        () -> new IOException(name + " is missing; install it (apt-get install " + debianPackage + ")"))
                .toString();
    }

    /** Starts a program in a session of its own, where Ctrl-C does not reach it. */
    public static Process start(List<String> words) throws IOException {
        List<String> command = new ArrayList<>(words);
        if (!words.get(0).contains("/")) {
            find(words.get(0)).ifPresent(path -> command.set(0, path.toString()));
        }
        command.add(0, require("setsid", "util-linux"));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        return builder.start();
    }

    /** Runs a program that must succeed, and returns its output. */
    public static String check(String program, String... arguments) throws IOException {
        SystemCommand ended = run(program, arguments);
        if (!ended.succeeded) {
            throw new IOException(program + " failed: " + ended.output);
        }
        return ended.output;
    }

    /** A program that cannot be started has failed. */
    static SystemCommand run(String program, String... arguments) {
        try {
            Process process = start(
                    Stream.concat(Stream.of(program), Stream.of(arguments)).toList());
            process.getOutputStream().close();
            try (InputStream output = process.getInputStream()) {
                String text = new String(output.readAllBytes(), UTF_8).strip();
                return new SystemCommand(process.onExit().join().exitValue() == 0, text);
            }
        } catch (IOException e) {
            return new SystemCommand(false, String.valueOf(e.getMessage()));
        }
    }
}
