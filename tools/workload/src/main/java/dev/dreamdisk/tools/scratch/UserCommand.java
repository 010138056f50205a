package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.kernel.Attacher;
import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command that is measured. Under sudo it runs as the user who called that. Immutable. */
public final class UserCommand {
    /** Ctrl-C has reached the command too, and it may be ending by itself. */
    private static final long GRACE_SECONDS = 1;

    private static final long KILL_AFTER_SECONDS = 5;

    private final List<String> typed;
    private final List<String> words = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>();
    private final Optional<String> owner;

    /** With {@code quiet}, its standard output goes to standard error. It refuses a program that is not there. */
    public UserCommand(List<String> typed, boolean quiet) throws IOException {
        this.typed = List.copyOf(typed);
        String uid = System.getenv().getOrDefault("SUDO_UID", "0");
        String gid = System.getenv().getOrDefault("SUDO_GID", uid);
        owner = uid.equals("0") ? Optional.empty() : Optional.of(uid + ":" + gid);
        if (owner.isPresent() && Attacher.hasPrivilege()) {
            becomeUser(uid, gid);
        }
        if (quiet) {
            words.addAll(List.of("/bin/sh", "-c", "exec \"$@\" >&2", "sh"));
        }
        words.add(locate(typed.get(0)).toString());
        words.addAll(typed.subList(1, typed.size()));
    }

    /** The command as it would be typed into a shell. */
    @Override
    public String toString() {
        return typed.stream().map(Human::shellWord).collect(Collectors.joining(" "));
    }

    /** The user who runs the command, as chown takes it; empty for root. */
    Optional<String> owner() {
        return owner;
    }

    /** Makes a new file the caller's, as it would be without sudo. */
    public void handOver(Path file) throws IOException {
        if (owner.isPresent()) {
            SystemCommand.check(
                    "chown",
                    "--no-dereference",
                    owner.get(),
                    file.toAbsolutePath().toString());
        }
    }

    /**
     * Runs the command, and returns its exit status. If {@code stop} completes, the command and its descendants are
     * ended.
     */
    int run(Path directory, CompletableFuture<?> stop) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(words).directory(directory.toFile()).inheritIO();
        builder.environment().putAll(environment);
        builder.environment().put("PWD", directory.toString());
        builder.environment().put("CALLER_PWD", Path.of("").toAbsolutePath().toString());
        Process process = builder.start();
        CompletableFuture.anyOf(process.onExit(), stop).join();
        List<ProcessHandle> family = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        if (!endsWithin(process.onExit(), GRACE_SECONDS) || stop.isDone()) {
            family.forEach(ProcessHandle::destroy);
            endsWithin(process.onExit(), KILL_AFTER_SECONDS);
            family.forEach(ProcessHandle::destroyForcibly);
        }
        int status = process.onExit().join().exitValue();
        if (status != 0) {
            // The command may have died of a Ctrl-C of which this process has yet to hear.
            endsWithin(stop, GRACE_SECONDS);
        }
        return status;
    }

    private void becomeUser(String uid, String gid) throws IOException {
        String[] account;
        try {
            account = SystemCommand.check("getent", "passwd", uid).split(":", -1);
        } catch (IOException unknown) {
            throw new IOException(
                    "sudo names the user " + uid + ", who has no account; unset SUDO_UID to run the command as root",
                    unknown);
        }
        words.addAll(List.of(
                SystemCommand.require("setpriv", "util-linux"), "--reuid", uid, "--regid", gid, "--init-groups", "--"));
        environment.putAll(Map.of("USER", account[0], "LOGNAME", account[0], "HOME", account[5]));
    }

    /**
     * Finds the program. A relative path is resolved against the caller's directory, though the command runs elsewhere.
     */
    private static Path locate(String program) {
        Optional<Path> found = program.contains("/")
                ? Optional.of(Path.of(program).toAbsolutePath()).filter(Files::isRegularFile)
                : SystemCommand.find(program);
        Path path = found.orElseThrow(() -> new IllegalArgumentException("there is no program '" + program
                + "' on the PATH, which sudo sets anew; give its path, or for a line of shell use: -- sh -c '...'"));
        if (!Files.isExecutable(path)) {
            throw new IllegalArgumentException(program + " is not executable; run 'chmod +x' on it");
        }
        return path;
    }

    private static boolean endsWithin(CompletableFuture<?> future, long seconds) {
        return future.thenApply(ended -> true)
                .completeOnTimeout(false, seconds, TimeUnit.SECONDS)
                .join();
    }
}
