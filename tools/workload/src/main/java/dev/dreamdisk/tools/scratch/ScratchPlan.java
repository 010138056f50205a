package dev.dreamdisk.tools.scratch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a scratch filesystem is to be, and what it holds before the command starts. In its root, {@code work} is the
 * command's directory, and path0, path1 and so on stand in for the host's directories.
 *
 * @param userOptions the user's mount options, or ""
 * @param from a directory whose contents are copied into the command's
 * @param paths as {@link #checkedPaths} returns them
 */
public record ScratchPlan(
        Filesystem filesystem,
        String userOptions,
        Account account,
        @Nullable Path from,
        List<Path> paths,
        @Nullable UserCommand setup) {
    /** The command's directory. */
    public static final String WORK = "work";

    public static final Path SHARED_MEMORY = Path.of("/dev/shm");

    private static final String PATH = "path";

    /** The real paths of these directories, without those that lie within another. */
    public static List<Path> checkedPaths(List<Path> typed) throws IOException {
        List<Path> real = new ArrayList<>();
        for (Path path : typed) {
            if (!Files.isDirectory(path)) {
                throw new IllegalArgumentException("--path " + path + " is not a directory; "
                        + (Files.exists(path) ? "give the one that holds it" : "make it first"));
            }
            Path directory = path.toRealPath();
            if (directory.getNameCount() == 0
                    || (Stream.of("/proc", "/sys", "/dev").anyMatch(directory::startsWith)
                            && !directory.startsWith(SHARED_MEMORY))) {
                throw new IllegalArgumentException(
                        "--path cannot be " + path + "; give the directories that hold the program's data");
            }
            real.add(directory);
        }
        return real.stream()
                .distinct()
                .filter(path -> real.stream().noneMatch(outer -> !outer.equals(path) && path.startsWith(outer)))
                .toList();
    }

    /** All the options to mount with. */
    public String mountOptions() {
        return filesystem.mountOptions(account) + (userOptions.isEmpty() ? "" : "," + userOptions);
    }

    /** Whether commands can do without the host's /dev/shm: not if their files, or the caller's, are in it. */
    public boolean allowsOwnSharedMemory() {
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        return Files.isDirectory(SHARED_MEMORY)
                && Stream.concat(paths.stream(), Stream.of(Path.of("").toAbsolutePath(), temporary))
                        .noneMatch(path -> path.startsWith(SHARED_MEMORY));
    }

    /** Lets the sandbox's commands see the filesystem's directories in their places, and nothing else of it. */
    public void bindIn(Sandbox sandbox) throws IOException {
        for (int index = 0; index < paths.size(); index++) {
            sandbox.bind(standIn(index), paths.get(index));
        }
        sandbox.bind(WORK, Sandbox.DIRECTORY);
    }

    /** A path from the filesystem's root, as the command knows it: from its own directory, or absolute. */
    public String shown(String path) {
        String[] parts = path.split("/", 2);
        for (int index = 0; index < paths.size(); index++) {
            if (parts[0].equals(standIn(index))) {
                return paths.get(index) + (parts.length > 1 ? "/" + parts[1] : "");
            }
        }
        return !parts[0].equals(WORK) ? path : parts.length > 1 ? parts[1] : ".";
    }

    /** The directory of the filesystem that stands in for one of {@link #paths}. */
    public static String standIn(int index) {
        return PATH + index;
    }
}
