package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.kernel.Libc;
import dev.dreamdisk.nbd.kernel.Native;
import java.io.IOException;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;
import jnr.ffi.annotations.Variadic;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;
import jnr.ffi.types.u_int64_t;

/** The system calls that running and watching a command needs, and that Java lacks. Thread-safe. */
public final class Linux {
    public static final Calls CALLS = Native.bind(Calls.class);

    public static final int O_CLOEXEC = 0x80000;
    public static final int ENOENT = 2;
    public static final int POLLHUP = 0x10;

    private static final short POLLIN = 1;

    private Linux() {}

    /** As the C library declares them, with its names in camel case. */
    public interface Calls extends Libc {
        @ssize_t
        long read(int fd, @Out byte[] into, @size_t long bytes);

        int fanotifyInit(int flags, int openFlags);

        int fanotifyMark(int fd, int flags, @u_int64_t long mask, int directoryFd, String path);

        int openByHandleAt(int mountFd, @In byte[] handle, int flags);

        int syncFileRange(int fd, @u_int64_t long offset, @u_int64_t long bytes, int flags);

        @Variadic(fixedCount = 1)
        @ssize_t
        long syscall(@ssize_t long number, @ssize_t long first, @ssize_t long second, @ssize_t long third);

        int memfdCreate(String name, int flags);

        int posixOpenpt(int flags);

        int unlockpt(int fd);

        int ptsnameR(int fd, Pointer name, @size_t long bytes);

        int tcgetattr(int fd, Pointer termios);

        void cfmakeraw(Pointer termios);

        int tcsetattr(int fd, int when, Pointer termios);

        int tcgetpgrp(int fd);

        int tcsetpgrp(int fd, int group);

        int getpgrp();

        int flock(int fd, int operation);

        long lseek(int fd, long offset, int whence);

        int poll(Pointer fds, @size_t long count, int millis);

        @Variadic(fixedCount = 2)
        int ioctl(int fd, @size_t long request, Pointer argument);

        int rmdir(String path);

        int unshare(int flags);

        int mount(String source, String target, String type, @size_t long flags, String options);

        int umount2(String target, int flags);

        int inotifyInit1(int flags);

        int inotifyAddWatch(int fd, String path, int mask);
    }

    /** Zeroed memory for a structure. */
    public static Pointer struct(int bytes) {
        return Runtime.getRuntime(CALLS).getMemoryManager().allocateDirect(bytes, true);
    }

    /** Waits until there is something to read, for ever if {@code millis} is -1, and returns the events. */
    public static int poll(int fd, int millis) {
        Pointer request = Runtime.getRuntime(CALLS).getMemoryManager().allocate(Long.BYTES);
        request.putInt(0, fd);
        request.putShort(Integer.BYTES, POLLIN);
        return CALLS.poll(request, 1, millis) > 0 ? request.getShort(Integer.BYTES + Short.BYTES) : 0;
    }

    /** Why this thread's last call failed. */
    public static int errno() {
        return Runtime.getRuntime(CALLS).getLastError();
    }

    /** Returns a call's result, or throws if that is -1. */
    public static int check(int result, String what) throws IOException {
        if (result < 0) {
            throw new IOException(what + ": " + CALLS.strerror(errno()));
        }
        return result;
    }
}
