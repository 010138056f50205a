package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks and sets a terminal through {@code stty}, which needs no native code and starts far sooner than a library. */
final class Stty {
    private Stty() {}

    /** What it printed for the terminal on descriptor 0 or 1; empty if it failed, or is not installed. */
    static Optional<String> run(int descriptor, String... words) {
        try {
            // The descriptor is passed on, since after su the terminal cannot be opened anew.
            List<String> shell = List.of("/bin/sh", "-c", "exec stty \"$@\" <&" + descriptor + " >&2", "sh");
            Process process = new ProcessBuilder(
                            Stream.concat(shell.stream(), Stream.of(words)).toList())
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getErrorStream().readAllBytes(), US_ASCII).strip();
            return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException missing) {
            return Optional.empty();
        }
    }
}
