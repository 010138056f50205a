package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;

import dev.dreamdisk.nbd.kernel.Native;
import dev.dreamdisk.tools.scratch.Linux;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import jnr.ffi.Pointer;

/** A raw terminal to print to. The C library and most languages write each line to one at once, but fill a block for a pipe. */
final class PseudoTerminal implements Closeable {
    /** Turns off the colours, pagers and redrawing that a terminal would turn on. */
    static final Map<String, String> PLAIN = Map.of(
            "TERM",
            "dumb",
            "NO_COLOR",
            "1",
            "PAGER",
            "cat",
            "GIT_PAGER",
            "cat",
            "PSQL_PAGER",
            "cat",
            "SYSTEMD_PAGER",
            "cat");

    private static final int O_RDWR_NOCTTY_NONBLOCK = 0x2 | 0x100 | 0x800;
    private static final int TCSANOW = 0;
    private static final long TIOCSWINSZ = 0x5414;

    /** Enough for a struct termios, a struct winsize or a terminal's name. */
    private static final int STRUCT_BYTES = 256;

    /** So many that no program wraps or cuts its lines. */
    private static final short ROWS_AND_COLUMNS = 1000;

    private final int master;
    private final Path path;

    /** While no one has that side open, a poll of the master never waits. */
    private final int slave;

    PseudoTerminal() throws IOException {
        Native.require();
        master = check(CALLS.posixOpenpt(O_RDWR_NOCTTY_NONBLOCK | Linux.O_CLOEXEC));
        try {
            Pointer name = Linux.struct(STRUCT_BYTES);
            check(CALLS.unlockpt(master));
            check(-CALLS.ptsnameR(master, name, STRUCT_BYTES));
            path = Path.of(name.getString(0));

            Pointer termios = Linux.struct(STRUCT_BYTES);
            check(CALLS.tcgetattr(master, termios));
            CALLS.cfmakeraw(termios);
            check(CALLS.tcsetattr(master, TCSANOW, termios));

            Pointer size = Linux.struct(STRUCT_BYTES);
            size.putShort(0, ROWS_AND_COLUMNS);
            size.putShort(Short.BYTES, ROWS_AND_COLUMNS);
            check(CALLS.ioctl(master, TIOCSWINSZ, size));
            slave = check(CALLS.open(path.toString(), O_RDWR_NOCTTY_NONBLOCK | Linux.O_CLOEXEC));
        } catch (IOException failure) {
            CALLS.close(master);
            throw failure;
        }
    }

    /** Where a program prints. */
    Path path() {
        return path;
    }

    /**
     * Takes some of what was printed, without waiting. It returns 0 only if every finished write has been taken, which
     * FIONREAD could not tell, as bytes pass through a work queue of the kernel's.
     */
    int read(byte[] into) {
        return (int) Math.max(0, CALLS.read(master, into, into.length));
    }

    /** Waits at most so long for something to read. */
    void await(int millis) {
        Linux.poll(master, millis);
    }

    @Override
    public void close() {
        CALLS.close(slave);
        CALLS.close(master);
    }

    private static int check(int result) throws IOException {
        return Linux.check(result, "cannot make a terminal for the command's output, which needs /dev/pts");
    }
}
