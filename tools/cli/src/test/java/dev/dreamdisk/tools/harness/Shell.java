package dev.dreamdisk.tools.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs a command to its end. The words are passed as they are, with no shell between. */
public final class Shell {
    private Shell() {}

    public static Result run(Path directory, String... command) throws IOException, InterruptedException {
        return run(directory, List.of(command));
    }

    public static Result run(Path directory, List<String> command) throws IOException, InterruptedException {
        try (Child child = new Child(directory, command)) {
            return child.finish();
        }
    }
}
