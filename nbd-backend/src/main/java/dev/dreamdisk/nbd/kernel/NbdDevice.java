package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One device of the driver, as sysfs shows it. It need not exist yet. */
public record NbdDevice(int index) {
    private static final Path SYSFS = Path.of("/sys/block");
    private static final Pattern NAME = Pattern.compile("/dev/nbd(0|[1-9][0-9]{0,3})");
    private static final int O_EXCL = 0x80;

    public static NbdDevice parse(String path) {
        Matcher name = NAME.matcher(path);
        if (!name.matches()) {
            throw new IllegalArgumentException(
                    "'" + path + "' is no nbd device; name one from /dev/nbd0 to /dev/nbd9999, not a partition");
        }
        return new NbdDevice(Integer.parseInt(name.group(1)));
    }

    static List<NbdDevice> existing() throws IOException {
        return namesIn(SYSFS).stream()
                .map(name -> "/dev/" + name)
                .filter(NAME.asMatchPredicate())
                .map(NbdDevice::parse)
                .toList();
    }

    /** True from attaching until the device has been both detached and closed. */
    boolean isConfigured() {
        return Files.exists(sysfs().resolve("pid"));
    }

    /** The id of the thread that started the device, or empty if it is not configured. */
    String owner() {
        return attribute("pid");
    }

    boolean hasSize() {
        return isConfigured() && !attribute("size").equals("0");
    }

    /** The backend identifier, or empty. Linux keeps one since 5.14. */
    String backend() {
        return attribute("backend");
    }

    /** The device files of the partitions, and last that of the whole device. */
    List<String> nodes() throws IOException {
        List<String> nodes = new ArrayList<>();
        for (String name : namesIn(sysfs())) {
            if (name.startsWith("nbd" + index + "p")) {
                nodes.add("/dev/" + name);
            }
        }
        nodes.add(toString());
        return nodes;
    }

    /** Whether a device of LVM, dm-crypt or RAID is stacked on this one. */
    boolean hasHolders() throws IOException {
        for (String node : nodes()) {
            Path holders = Path.of(node.replace("/dev/", "/sys/class/block/"), "holders");
            if (!namesIn(holders).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the device or a partition is mounted, in any namespace, or is held in another exclusive way. */
    boolean isClaimed() throws IOException {
        try {
            Native.open(toString(), O_EXCL).close();
            return false;
        } catch (Native.Failure e) {
            return e.errno() == Native.EBUSY;
        }
    }

    /** Whether no request is in flight. */
    boolean isIdle() {
        return attribute("inflight").matches("0 +0");
    }

    /** Opens and closes the device. */
    SystemCommand touch() {
        return SystemCommand.run("blockdev", "--getsize64", toString());
    }

    /** The path of the device file. */
    @Override
    public String toString() {
        return "/dev/nbd" + index;
    }

    private Path sysfs() {
        return SYSFS.resolve("nbd" + index);
    }

    private String attribute(String name) {
        try {
            return new String(Files.readAllBytes(sysfs().resolve(name)), UTF_8).strip();
        } catch (IOException absent) {
            return "";
        }
    }

    private static List<String> namesIn(Path directory) throws IOException {
        if (!Files.isReadable(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
        }
    }
}
