package dev.dreamdisk.tools.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A running {@code dreamdisk serve}. Closing it kills a server that the test did not stop. */
public final class Server implements AutoCloseable {
    private final Child child;
    private final String uri;

    private Server(Child child, String uri) {
        this.child = child;
        this.uri = uri;
    }

    /** Runs {@code serve} with these arguments, and waits until it accepts connections. */
    public static Server start(Path directory, String... arguments) throws IOException, InterruptedException {
        List<String> command = Dreamdisk.command(arguments);
        command.add(1, "serve");
        return start(directory, command);
    }

    /** The same for a whole command line, which must replace itself with the server. */
    public static Server start(Path directory, List<String> command) throws IOException, InterruptedException {
        Child child = new Child(directory, command);
        try {
            return new Server(child, child.firstLine());
        } catch (AssertionError failure) {
            child.close();
            throw failure;
        }
    }

    public String uri() {
        return uri;
    }

    public long pid() {
        return child.process().pid();
    }

    /** Waits for a server that ends by itself. */
    public Result finish() throws IOException, InterruptedException {
        return child.finish();
    }

    /** Sends SIGTERM and waits for the end. */
    public Result stop() throws IOException, InterruptedException {
        child.process().destroy();
        return child.finish();
    }

    /** Sends SIGKILL and waits for the end. */
    public Result kill() throws IOException, InterruptedException {
        child.process().destroyForcibly();
        return child.finish();
    }

    /** Sends a signal by name, such as {@code INT}, and waits for the end. */
    public Result signal(String name) throws IOException, InterruptedException {
        Shell.run(Dreamdisk.ROOT, "sh", "-c", "kill -s " + name + " " + pid()).ok();
        return child.finish();
    }

    @Override
    public void close() throws IOException {
        child.close();
    }
}
