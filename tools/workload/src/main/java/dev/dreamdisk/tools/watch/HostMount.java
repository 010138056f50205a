package dev.dreamdisk.tools.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.scratch.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A sandbox's own copy of one of the host's mounts. Only the sandbox's processes use it.
 *
 * @param target where the sandbox has it
 * @param path where it is reached from outside
 */
record HostMount(String source, Path target, Path path, String type, boolean writable) {
    private static final Set<String> DISKS_WITHOUT_DEVICE = Set.of("overlay", "zfs", "ubifs", "jffs2");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([0-7]{3})");

    static List<HostMount> all(Scratch scratch) throws IOException {
        Path proc = scratch.sandbox().proc();
        return new String(Files.readAllBytes(proc.resolve("mounts")), UTF_8)
                .lines()
                .map(line -> line.split(" ", -1))
                .filter(fields -> !fields[0].equals(scratch.device().path().toString()))
                .map(fields -> {
                    String target = ESCAPE.matcher(fields[1])
                            .replaceAll(code -> "\\" + (char) Integer.parseInt(code.group(1), 8));
                    return new HostMount(
                            fields[0],
                            Path.of(target),
                            Path.of(proc + "/root" + target),
                            fields[2],
                            fields[3].startsWith("rw"));
                })
                .toList();
    }

    static List<Path> paths(Scratch scratch, Predicate<HostMount> wanted) throws IOException {
        return all(scratch).stream().filter(wanted).map(HostMount::path).toList();
    }

    boolean isWritableDisk() {
        return writable && isDisk();
    }

    /** Not the kernel's own, nor a network's, on which even a look may hang. */
    boolean holdsLocalFiles() {
        return isDisk() || type.equals("tmpfs");
    }

    private boolean isDisk() {
        return source.startsWith("/dev/") || DISKS_WITHOUT_DEVICE.contains(type);
    }
}
