package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.Account;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;

/**
 * Tells the files that a tool keeps only to be quicker next time, by the conventions that mark them: XDG's directory for
 * caches, which Go and pip use, and Python's __pycache__. They are not the program's data.
 */
final class Caches implements Predicate<Path> {
    private final Path xdgDirectory;

    Caches(Account account) throws IOException {
        Path named = Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", ""));
        Path directory = named.isAbsolute() ? named : Path.of(account.commandsHome(), ".cache");
        xdgDirectory = Files.exists(directory) ? directory.toRealPath() : directory;
    }

    @Override
    public boolean test(Path file) {
        for (Path each = file; each != null; each = each.getParent()) {
            if (each.equals(xdgDirectory) || each.endsWith("__pycache__")) {
                return true;
            }
        }
        return false;
    }
}
