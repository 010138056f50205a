package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks and sets a terminal through {@code stty}, which needs no native code and starts far sooner than a library. */
final class Stty {
    private Stty() {}

    /** What it printed for the terminal on this descriptor of ours; empty if it failed, or is not installed. */
    static Optional<String> run(int descriptor, String... words) {
        String device = "/proc/" + ProcessHandle.current().pid() + "/fd/" + descriptor;
        try {
            Process process = new ProcessBuilder(Stream.concat(Stream.of("stty", "-F", device), Stream.of(words))
                            .toList())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), US_ASCII).strip();
            return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException missing) {
            return Optional.empty();
        }
    }
}
