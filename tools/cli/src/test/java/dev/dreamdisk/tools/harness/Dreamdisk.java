package dev.dreamdisk.tools.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The built {@code dreamdisk} command, run on the JDK that runs the tests. */
public final class Dreamdisk {
    /** The checkout. */
    public static final Path ROOT = Path.of(System.getProperty("dreamdisk.root"));

    private Dreamdisk() {}

    public static Result run(Path directory, String... arguments) throws IOException, InterruptedException {
        return Shell.run(directory, command(arguments));
    }

    /** The command line, for {@link Shell} or {@link Child}, which set the environment that it needs. */
    public static List<String> command(String... arguments) {
        List<String> command = new ArrayList<>(List.of(ROOT + "/tools/cli/src/dist/dreamdisk"));
        command.addAll(List.of(arguments));
        return command;
    }
}
