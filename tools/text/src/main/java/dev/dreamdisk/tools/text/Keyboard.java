package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jline.nativ.CLibrary;
import org.jspecify.annotations.Nullable;

/**
 * Single keys from standard input, if that is a terminal. Its modes are put back as the process ends. It uses JLine's
 * termios calls, since JLine's {@code Terminal} sets the modes even from the background, which stops the job.
 */
public final class Keyboard {
    private static final long POLL_NANOS = 50_000_000;

    /** ICANON and ECHO of Linux's termios. */
    private static final long LINES_AND_ECHO = 0x2 | 0x8;

    private CLibrary.@Nullable Termios modesBefore;
    private boolean ending;

    /** Whether single keys now reach this process. The modes are set each time, as after Ctrl-Z they are the shell's. */
    public synchronized boolean listen() {
        CLibrary.Termios modes = new CLibrary.Termios();
        if (ending || !isInForeground() || CLibrary.tcgetattr(0, modes) != 0) {
            return false;
        }
        if (modesBefore == null) {
            modesBefore = new CLibrary.Termios();
            CLibrary.tcgetattr(0, modesBefore);
            Runtime.getRuntime().addShutdownHook(new Thread(this::restore));
        }
        modes.c_lflag &= ~LINES_AND_ECHO;
        return CLibrary.tcsetattr(0, CLibrary.TCSANOW, modes) == 0;
    }

    /** Waits for up to {@code nanos}. Returns true as soon as q is pressed. */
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

    private synchronized void restore() {
        ending = true;
        if (modesBefore != null && isInForeground()) {
            CLibrary.tcsetattr(0, CLibrary.TCSANOW, modesBefore);
        }
    }

    /** Under {@code su -c} there are no jobs, and so no background. */
    private static boolean isInForeground() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
            // After the name: state, parent, process group, session, terminal, and that terminal's foreground group.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", 7);
            return fields[5].equals(fields[2]) || fields[5].equals("-1");
        } catch (IOException unknown) {
            return false;
        }
    }
}
