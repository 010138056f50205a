package dev.dreamdisk.model.image;

import java.nio.ByteBuffer;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;
import jnr.ffi.annotations.Variadic;

/** The C library's file functions on 64-bit Linux. It is public only because jnr-ffi implements it from another class loader. */
public interface FileCalls {
    @Variadic(fixedCount = 2)
    int open(@In byte[] path, int flags, int mode);

    @Variadic(fixedCount = 2)
    int ioctl(int fd, long request, @In byte[] argument);

    int linkat(int fromDirectory, @In byte[] from, int toDirectory, @In byte[] to, int flags);

    int ftruncate(int fd, long bytes);

    @Variadic(fixedCount = 2)
    int fcntl(int fd, int command, @In byte[] lock);

    long lseek(int fd, long offset, int whence);

    long pread(int fd, @Out ByteBuffer into, long bytes, long offset);

    long pwrite(int fd, @In ByteBuffer from, long bytes, long offset);

    int fdatasync(int fd);

    int syncFileRange(int fd, long offset, long bytes, int flags);

    int fallocate(int fd, int mode, long offset, long bytes);

    int close(int fd);

    String strerror(int errno);
}
