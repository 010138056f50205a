package dev.dreamdisk.model.image;

import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** A drive holds files whatever their modes, so what is made of it is for its owner alone. */
public final class PrivateFile {
    static final int MODE = 0600;

    private PrivateFile() {}

    /** To create the file with: whoever opened it before a later chmod could go on reading. */
    public static FileAttribute<?>[] attributes(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }
}
