package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.Scratch;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the kernel's tracepoints call the scratch device.
 *
 * @param number like 7:0
 * @param writeback the name of its writeback queue (bdi)
 * @param uuid the filesystem's if that is Btrfs, and otherwise ""
 */
record DeviceIds(String number, String writeback, String uuid) {
    /** A partition shares its disk's writeback queue, and has one of the next so many numbers. */
    static final int MOST_PARTITIONS = 64;

    private static final int MINOR_BITS = 20;
    private static final Pattern DEVICE = Pattern.compile("dev[ =(]+(\\d+)[,:](\\d+)");

    static DeviceIds of(Scratch scratch) throws IOException {
        String number = scratch.device().number();
        if (scratch.plan().filesystem() != Filesystem.BTRFS) {
            return new DeviceIds(number, number, "");
        }
        try (DirectoryStream<Path> mounted = Files.newDirectoryStream(Path.of("/sys/fs/btrfs"))) {
            for (Path each : mounted) {
                if (Files.exists(
                        each.resolve("devices").resolve(scratch.device().path().getFileName()))) {
                    return new DeviceIds(
                            number,
                            each.resolve("bdi").toRealPath().getFileName().toString(),
                            each.getFileName().toString());
                }
            }
        }
        throw new IOException("the scratch filesystem is not in /sys/fs/btrfs; mount sysfs");
    }

    /** A number like 7:0 as the kernel holds it, which is also the inode number of the device's own page cache. */
    static long encode(String number) {
        String[] parts = number.split(":", 2);
        return Long.parseLong(parts[0]) << MINOR_BITS | Long.parseLong(parts[1]);
    }

    String deviceFilter() {
        return "dev == " + encode(number);
    }

    String writebackFilter() {
        return "name == \"" + writeback + "\"";
    }

    /** Whether a filesystem's event is about this one. It starts with the UUID, or like "dev 7,0", "dev 7:0" or "dev = (7,0)". */
    boolean owns(TraceEvent event) {
        Matcher device = DEVICE.matcher(event.text());
        return device.lookingAt()
                ? number.equals(device.group(1) + ":" + device.group(2))
                : !uuid.isEmpty() && event.text().startsWith(uuid);
    }

    /** The queue that an event of the system {@code writeback} is about. */
    static String writebackOf(TraceEvent event) {
        return event.text().substring("bdi ".length(), event.text().indexOf(": "));
    }
}
