package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a command wrote to the host's disks, its own output aside.
 *
 * @param bytes a low estimate, without most of what their filesystems add
 * @param files those whose names are known, the most written first
 * @param temporary whether all of it has gone again, and none was synced
 */
public record WritesElsewhere(long bytes, List<Path> files, boolean temporary) {
    /** A daemon's pid file and lock file, and a line or two of a log. */
    private static final long HARMLESS_BYTES = 16 << 10;

    /** A journal makes a synced page cost four, so this is a tenth of the real bytes at most. */
    private static final double HARMLESS_SHARE = 0.025;

    /** Directories as deep as /var/lib/app are taken to belong to one program. */
    private static final int PROGRAM_DEPTH = 3;

    private static final int SHOWN = 3;

    /** Refuses unless they are next to nothing beside the bytes that reached the scratch drive. */
    public void requireNegligible(long scratchBytes) throws IOException {
        if (bytes > (scratchBytes == 0 ? 0 : HARMLESS_BYTES)
                && bytes > HARMLESS_SHARE * (double) (bytes + scratchBytes)) {
            throw new IOException("the command wrote about " + Human.bytes((double) bytes)
                    + " to another disk, beside " + Human.bytes((double) scratchBytes) + " to the scratch drive"
                    + (files.isEmpty()
                            ? "; give each directory that it writes to with --path"
                            : ": " + Human.some(files, SHOWN) + "; add " + pathOptions()));
        }
    }

    private String pathOptions() {
        Map<Path, Path> byProgram = new LinkedHashMap<>();
        for (Path file : files) {
            Path directory = file.resolveSibling("").normalize();
            byProgram.merge(head(directory, PROGRAM_DEPTH), directory, WritesElsewhere::common);
        }
        return byProgram.values().stream()
                .limit(SHOWN)
                .map(directory -> "--path " + Human.shellWord(directory.toString()))
                .collect(Collectors.joining(" "));
    }

    private static Path common(Path first, Path second) {
        int depth = first.getNameCount();
        while (!second.startsWith(head(first, depth))) {
            depth--;
        }
        return head(first, depth);
    }

    private static Path head(Path path, int depth) {
        return path.getNameCount() <= depth ? path : Path.of("/").resolve(path.subpath(0, depth));
    }
}
