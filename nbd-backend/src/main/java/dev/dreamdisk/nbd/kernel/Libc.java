package dev.dreamdisk.nbd.kernel;

import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;
import jnr.ffi.annotations.Variadic;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;
import jnr.ffi.types.u_int64_t;

/** The C functions that a server needs, and that Java lacks. */
public interface Libc {
    int socket(int domain, int type, int protocol);

    int connect(int fd, @In byte[] address, int addressBytes);

    @ssize_t
    long send(int fd, @In byte[] data, @size_t long bytes, int flags);

    @ssize_t
    long recv(int fd, @Out byte[] data, @size_t long bytes, int flags);

    @Variadic(fixedCount = 2)
    int open(String path, int flags);

    int close(int fd);

    int dup(int fd);

    int dup2(int fd, int newFd);

    @Variadic(fixedCount = 2)
    int ioctl(int fd, @size_t long request, @u_int64_t long argument);

    @Variadic(fixedCount = 1)
    int prctl(int option, @size_t long second, @size_t long third, @size_t long fourth, @size_t long fifth);

    int setsid();

    @ssize_t
    long signal(int signal, @size_t long handler);

    String strerror(int errno);
}
