package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The backend identifier, which ties a device to an image file: {@code dreamdisk rw DEVICE:INODE:BIRTH}. It follows a
 * renamed file. A copy, or a new file that was given the same name and inode, has another, because a mounted
 * filesystem would corrupt any image but its own.
 */
final class BackendId {
    private static final String WRITABLE = "dreamdisk rw ";
    private static final String READ_ONLY = "dreamdisk ro ";

    private BackendId() {}

    static String identifier(Path image, boolean readOnly) throws IOException {
        return (readOnly ? READ_ONLY : WRITABLE) + identity(image);
    }

    static boolean isOurs(String identifier) {
        return identifier.startsWith(WRITABLE) || identifier.startsWith(READ_ONLY);
    }

    static boolean isReadOnly(String identifier) {
        return identifier.startsWith(READ_ONLY);
    }

    /** The device that was attached to this image and not detached, if there is one. */
    static @Nullable NbdDevice deviceOf(Path image) throws IOException {
        List<NbdDevice> ours = NbdDevice.existing().stream()
                .filter(device -> isOurs(device.backend()))
                .toList();
        if (ours.isEmpty() || !Files.exists(image)) {
            return null;
        }
        String suffix = " " + identity(image);
        return ours.stream()
                .filter(device -> device.backend().endsWith(suffix))
                .findFirst()
                .orElse(null);
    }

    /** Runs {@code stat}, because Java 17 cannot read a file's birth time. */
    private static String identity(Path image) throws IOException {
        SystemCommand stat = SystemCommand.run("stat", "-L", "-c", "%d:%i:%.9W", "--", image.toString());
        if (!stat.succeeded()) {
            throw new IOException("cannot identify " + image + " (" + stat.output() + "); install GNU coreutils");
        }
        return stat.output();
    }
}
