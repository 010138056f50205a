package dev.dreamdisk.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/**
 * Ends the process on a bug or a lack of memory, with one line and status 1. Nothing is closed, since nothing more may
 * be written from a state that the error has touched; to the image it is like a kill. Thread-safe.
 *
 * <p>The heap may be full and stay so, and then even loading a class fails. So the last resort is made ready at the start.
 */
final class FatalError {
    private static final int RESERVE_BYTES = 256 << 10;
    private static final Runtime RUNTIME = Runtime.getRuntime();
    private static final PrintStream ERR = new PrintStream(new FileOutputStream(FileDescriptor.err), false, UTF_8);
    private static final byte[] LAST_RESORT =
            ("dreamdisk: out of memory; " + ErrorLine.MORE_MEMORY + "\n").getBytes(UTF_8);

    @SuppressWarnings("UnusedVariable") // Dropping it frees the heap that building the message needs.
    private static byte @Nullable [] reserve;

    private FatalError() {}

    /** From here on, a throwable that no thread catches ends the process. */
    static synchronized void install() {
        reserve = new byte[RESERVE_BYTES];
        write(new byte[0]);
        try {
            Class.forName("java.lang.Shutdown");
        } catch (ClassNotFoundException anotherJdk) {
            // Then halting loads what it needs out of the reserve.
        }
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> end(error));
    }

    /** Never returns, so of several threads that fail only the first prints its error. */
    static synchronized void end(Throwable error) {
        reserve = null;
        try {
            byte[] line = LAST_RESORT;
            try {
                line = (ErrorLine.format(ErrorLine.unexpected(error)) + "\n").getBytes(UTF_8);
            } finally {
                write(line);
            }
        } finally {
            RUNTIME.halt(1);
        }
    }

    private static void write(byte[] line) {
        ERR.write(line, 0, line.length);
    }
}
