package dev.dreamdisk.tools.scratch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds and runs the system's programs. */
final class Programs {
    private Programs() {}

    /** After su, root's PATH may lack sbin. */
    static Optional<Path> find(String name) {
        return Stream.of((System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin").split(":"))
                .map(directory -> Path.of(directory, name).toAbsolutePath())
                .filter(path -> Files.isExecutable(path) && !Files.isDirectory(path))
                .findFirst();
    }

    static String require(String name, String debianPackage) throws IOException {
        return find(name)
                .orElseThrow(
                        () -> new IOException(name + " is missing; install it (apt-get install " + debianPackage + ")"))
                .toString();
    }

    /** Runs in a session of its own, where Ctrl-C does not reach it. */
    static Process start(List<String> words) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(require("setsid", "util-linux")), words.stream())
                                .toList())
                .redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        return builder.start();
    }

    /** Returns what it printed. */
    static String run(String... words) throws IOException {
        Process process = start(List.of(words));
        try (InputStream output = process.getInputStream()) {
            String text = new String(output.readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(words[0] + " failed: " + text.strip());
            }
            return text;
        }
    }
}
