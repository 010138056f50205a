package dev.dreamdisk.tools.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A running command. Its output goes to files outside its directory, so it never blocks and leaves nothing there. */
public final class Child implements AutoCloseable {
    /** Only there to end a hang: no test depends on how long a command takes. */
    static final Duration PATIENCE = Duration.ofMinutes(15);

    private final List<String> command;
    private final Path out = Files.createTempFile("dreamdisk-test", ".out");
    private final Path err = Files.createTempFile("dreamdisk-test", ".err");
    private final Process process;

    public Child(Path directory, List<String> command) throws IOException {
        this.command = command;
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectInput(new File("/dev/null"))
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("DREAMDISK_LIB", Dreamdisk.ROOT + "/tools/target/lib");
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        process = builder.start();
    }

    public Process process() {
        return process;
    }

    /** Standard output so far. */
    public String out() throws IOException {
        return new String(Files.readAllBytes(out), UTF_8);
    }

    /** Standard error so far. */
    public String err() throws IOException {
        return new String(Files.readAllBytes(err), UTF_8);
    }

    /** Waits for the first line of standard output. */
    public String firstLine() throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        boolean ended = false;
        while (!out().contains("\n")) {
            if (ended || System.nanoTime() - startNanos > PATIENCE.toNanos()) {
                throw new AssertionError(command + " printed no line: " + err());
            }
            ended = process.waitFor(10, TimeUnit.MILLISECONDS);
        }
        return out().lines().findFirst().orElseThrow();
    }

    /** Waits for the command to end. */
    public Result finish() throws IOException, InterruptedException {
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new AssertionError(command + " did not end: " + out() + err());
        }
        return new Result(process.exitValue(), out(), err());
    }

    /** Kills the command and its children, if they still run. */
    @Override
    public void close() throws IOException {
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
        Files.deleteIfExists(out);
        Files.deleteIfExists(err);
    }
}
