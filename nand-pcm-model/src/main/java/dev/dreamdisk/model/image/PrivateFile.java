package dev.dreamdisk.model.image;

import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * Permissions for images and other files that hold a drive's data. The drive may hold anyone's private files, so only
 * the owner gets access.
 */
public final class PrivateFile {
    static final int MODE = 0600;

    private PrivateFile() {}

    /** Pass these when creating the file: anyone who opened it before a later chmod could go on reading. */
    public static FileAttribute<?>[] attributes(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }
}
