package dev.dreamdisk.tools.trace.source;

import dev.dreamdisk.tools.trace.format.EmptyTraceException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Takes a file that cannot be read for a damaged piece of the trace, unless it is plainly none. */
final class UnknownFiles {
    /** A sound archive is unpacked, so one that comes here is damaged. */
    private static final Set<String> ARCHIVES = Set.of(".tar", ".tgz", ".txz", ".zip");

    private record UnknownFile(String name, boolean named, IOException cause) {}

    private final List<UnknownFile> unknown = new ArrayList<>();
    private final Map<String, String> soundByExtension = new LinkedHashMap<>();

    void addSound(String name) {
        soundByExtension.putIfAbsent(extension(name), name);
    }

    /**
     * A header alone shows a recorder that saw no requests, and blktrace leaves an idle CPU's file empty. Any other empty
     * file may as well be a download that failed.
     */
    void addUnknown(String name, boolean named, IOException cause) {
        boolean idle =
                cause instanceof EmptyTraceException empty && (empty.isHeadAlone() || DuplicateFiles.isOfOneCpu(name));
        if (!idle) {
            unknown.add(new UnknownFile(name, named, cause));
        }
    }

    /** To be called after the last file, since a damaged piece may come before the sound ones. */
    void refuseDamagedPieces() throws IOException {
        for (UnknownFile file : unknown) {
            String extension = extension(file.name);
            String sound = soundByExtension.get(extension);
            if (sound == null && (file.named || ARCHIVES.contains(extension))) {
                sound = soundByExtension.values().stream().findFirst().orElse(null);
            }
            if (sound != null) {
                throw new IOException(
                        file.cause.getMessage() + "; it may be a piece of the trace, like " + sound
                                + ", so mend it, or leave it out with --skip-damaged",
                        file.cause);
            }
        }
    }

    /** That of a compressor does not count, nor does the {@code .1} of a rotated log or the {@code .ab} of split. */
    private static String extension(String path) {
        String name = DuplicateFiles.baseName(path)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\.(\\d+|a[a-z])$", "")
                .replaceAll("\\d+", "0");
        return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
    }
}
