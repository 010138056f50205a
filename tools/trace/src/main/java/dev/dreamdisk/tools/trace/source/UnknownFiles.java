package dev.dreamdisk.tools.trace.source;

import dev.dreamdisk.tools.trace.line.NumberReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Tells a damaged piece of a trace from the other files of a directory or an archive, as neither is of a known format. A
 * piece has the name of a sound one but for its digits; or it has the same extension, and holds rows or no text.
 */
final class UnknownFiles {
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0e-\\x1a]");
    private static final Pattern BETWEEN_CELLS = Pattern.compile("[\\s,;|\"]+");

    private record UnknownFile(String name, IOException cause, boolean isOtherText) {}

    private final List<UnknownFile> unknown = new ArrayList<>();
    private final Map<String, String> soundByStem = new HashMap<>();
    private final Map<String, String> soundByExtension = new HashMap<>();

    void addSound(String name) {
        soundByStem.putIfAbsent(stem(name), name);
        soundByExtension.putIfAbsent(extension(name), name);
    }

    /** {@code head} has the file's first bytes. */
    void addUnknown(String name, String head, IOException cause) {
        unknown.add(new UnknownFile(name, cause, isOtherText(head)));
    }

    /** To be called after the last file, since a damaged piece may come before the sound ones. */
    void refuseDamagedPieces() throws IOException {
        for (UnknownFile file : unknown) {
            String sound = soundByStem.get(stem(file.name));
            if (sound == null && !file.isOtherText) {
                sound = soundByExtension.get(extension(file.name));
            }
            if (sound != null) {
                throw new IOException(
                        file.cause.getMessage() + "; it seems to be a piece of the trace, like " + sound
                                + ", so mend it, or name the files that you want",
                        file.cause);
            }
        }
    }

    private static boolean isOtherText(String head) {
        List<String> lines = head.lines().toList();
        boolean oneLongLine = lines.size() == 1 && head.length() > 200;
        return !oneLongLine
                && !CONTROL.matcher(head).find()
                && 2 * lines.stream().filter(UnknownFiles::couldBeRequest).count() <= lines.size();
    }

    /** A request has at least an operation, an offset and a size. */
    private static boolean couldBeRequest(String line) {
        List<String> cells = BETWEEN_CELLS.splitAsStream(line.strip()).toList();
        return cells.size() >= 3
                && cells.stream().filter(NumberReader::isNumber).count() >= 2;
    }

    /** The file's own name, without a compressor's suffix and with every number as 0. */
    private static String stem(String name) {
        return DuplicateFiles.baseName(name).toLowerCase(Locale.ROOT).replaceAll("\\d+", "0");
    }

    private static String extension(String name) {
        String stem = stem(name);
        return stem.contains(".") ? stem.substring(stem.lastIndexOf('.')) : "";
    }
}
