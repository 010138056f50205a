package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.util.Locale;
import java.util.function.ToLongFunction;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Platform;
import jnr.ffi.Runtime;
import org.jspecify.annotations.Nullable;

/** Loads the C library on first use, and turns its failures into exceptions. */
public final class Native {
    static final int EPERM = 1;
    static final int ENOENT = 2;
    static final int EINTR = 4;
    static final int EACCES = 13;
    static final int EBUSY = 16;
    static final int EINVAL = 22;

    static final int O_RDONLY = 0;

    /** Both O_CLOEXEC and SOCK_CLOEXEC. */
    static final int CLOEXEC = 0x80000;

    private static @Nullable Libc loaded;

    private Native() {}

    /** A call that the kernel refused. */
    static final class Failure extends IOException {
        private static final long serialVersionUID = 1;
        private final int errno;

        Failure(String what, int errno) throws IOException {
            super(what + ": " + libc().strerror(errno));
            this.errno = errno;
        }

        int errno() {
            return errno;
        }
    }

    /** An open file descriptor. */
    record Fd(int fd) implements AutoCloseable {
        @Override
        public void close() throws IOException {
            libc().close(fd);
        }
    }

    /** Refuses a machine on which no native code can be loaded. */
    public static void require() throws IOException {
        libc();
    }

    /** The C functions of an interface that has their names in camel case. Call {@link #require} first. */
    public static <T extends Libc> T bind(Class<T> functions) {
        return LibraryLoader.create(functions)
                .mapper((name, context) -> name.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT))
                .failImmediately()
                .load(Platform.getNativePlatform().getStandardCLibraryName());
    }

    static synchronized Libc libc() throws IOException {
        if (loaded == null) {
            try {
                loaded = bind(Libc.class);
            } catch (LinkageError e) {
                throw new IOException(
                        "cannot load native code from " + System.getProperty("java.io.tmpdir") + "; set"
                                + " DREAMDISK_JAVA_OPTS=-Djava.io.tmpdir=DIR to a writable directory that is not noexec",
                        e);
            }
        }
        return loaded;
    }

    /** Makes a call that returns -1 on failure, again if a signal interrupts it. */
    static int call(String what, ToLongFunction<Libc> function) throws IOException {
        Libc libc = libc();
        while (true) {
            long result = function.applyAsLong(libc);
            if (result >= 0) {
                return (int) result;
            }
            int errno = Runtime.getRuntime(libc).getLastError();
            if (errno != EINTR) {
                throw new Failure(what, errno);
            }
        }
    }

    static Fd open(String path, int flags) throws IOException {
        return new Fd(call("cannot open " + path, libc -> libc.open(path, flags | CLOEXEC)));
    }

    static Fd socket(int domain, int type, int protocol) throws IOException {
        return new Fd(call("cannot make a socket", libc -> libc.socket(domain, type | CLOEXEC, protocol)));
    }
}
