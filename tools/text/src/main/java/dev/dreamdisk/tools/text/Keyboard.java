package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Single keys from standard input, if that is a terminal. Its modes are put back as the process ends. One thread waits on it. */
public final class Keyboard {
    private static final long POLL_NANOS = 50_000_000;

    /** After Ctrl-Z the shell sets its own modes, so ours are set again this often. */
    private static final long RETAKE_NANOS = 1_000_000_000;

    private @Nullable String modesBefore;
    private boolean ending;
    private boolean taken;
    private long nextTakeNanos = System.nanoTime();

    /** Whether single keys now reach this process. */
    public boolean listen() {
        if (!isOurs()) {
            return false;
        }
        if (System.nanoTime() - nextTakeNanos >= 0) {
            taken = takeKeys();
            nextTakeNanos = System.nanoTime() + RETAKE_NANOS;
        }
        return taken;
    }

    /** Waits so long, and returns early and true if q is pressed. */
    public boolean awaitQuit(long nanos) throws IOException {
        long end = System.nanoTime() + nanos;
        do {
            while (listen() && System.in.available() > 0) {
                if (Character.toLowerCase(System.in.read()) == 'q') {
                    return true;
                }
            }
            LockSupport.parkNanos(Math.min(POLL_NANOS, end - System.nanoTime()));
        } while (end - System.nanoTime() > 0);
        return false;
    }

    /** A job in the background would be stopped for reading keys. Under {@code su -c} there are no jobs. */
    private static boolean isOurs() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
            // After the name: state, parent, process group, session, terminal, and that terminal's foreground group.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", 7);
            return Terminal.isTerminal(0) && (fields[5].equals(fields[2]) || fields[5].equals("-1"));
        } catch (IOException unknown) {
            return false;
        }
    }

    private synchronized boolean takeKeys() {
        if (modesBefore == null) {
            modesBefore = Stty.run(0, "-g").orElse(null);
            if (modesBefore == null) {
                return false;
            }
            Runtime.getRuntime().addShutdownHook(new Thread(this::restore));
        }
        return !ending && Stty.run(0, "-icanon", "-echo", "min", "1").isPresent();
    }

    private synchronized void restore() {
        ending = true;
        if (modesBefore != null && isOurs()) {
            Stty.run(0, modesBefore);
        }
    }
}
