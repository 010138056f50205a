package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a system tool ended.
 *
 * <p>All I/O on the device is left to such child processes. A thread of the server that waited for the device could
 * not be killed, and would keep the dead server's socket and image open for ever.
 *
 * @param output standard output and error, without the last line end
 */
record SystemCommand(boolean succeeded, String output) {
    /** A tool that cannot be started has failed. */
    static SystemCommand run(String tool, String... arguments) {
        List<String> command = new ArrayList<>(List.of(locate(tool)));
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectInput(new File("/dev/null")).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        try {
            Process process = builder.start();
            try (InputStream output = process.getInputStream()) {
                String text = new String(output.readAllBytes(), UTF_8).strip();
                return new SystemCommand(process.onExit().join().exitValue() == 0, text);
            }
        } catch (IOException e) {
            return new SystemCommand(false, String.valueOf(e.getMessage()));
        }
    }

    /** After su, root's PATH may lack sbin. */
    private static String locate(String tool) {
        return Stream.of("/usr/sbin/" + tool, "/sbin/" + tool)
                .filter(path -> Files.isExecutable(Path.of(path)))
                .findFirst()
                .orElse(tool);
    }
}
