package dev.dreamdisk.tools.trace.format;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Numbers a trace's devices in the order of their first appearance. */
final class DeviceNames {
    private static final int MAX_DEVICES = 1 << 16;
    private static final int MAX_FILES = 1 << 20;
    private static final int MAX_NAME_CHARS = 1024;

    private final WordCache spellings = new WordCache();
    private final LongIntHashMap indexByNumber = new LongIntHashMap();
    private final Map<String, Integer> indexByName = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private boolean areFiles;

    /** Raises the limit on devices, for a trace in which each file counts as one. */
    void expectFiles() {
        areFiles = true;
    }

    /** The device that these bytes of the line stood for before, or {@link WordCache#UNKNOWN}. */
    int find(TraceLine line, int from, int to) {
        return spellings.get(line.bytes, from, to);
    }

    /** Records that these bytes of the line stand for the device {@code name}. */
    int add(TraceLine line, int from, int to, String name) throws IOException {
        int index = named(name, line);
        spellings.put(line.bytes, from, to, index);
        return index;
    }

    /** The index of a device that the format knows by a number. */
    int numbered(long number, LongFunction<String> name, TraceLine line) throws IOException {
        int index = indexByNumber.getOrDefault(number, WordCache.UNKNOWN);
        if (index == WordCache.UNKNOWN) {
            index = named(name.apply(number), line);
            indexByNumber.put(number, index);
        }
        return index;
    }

    int named(String name, TraceLine line) throws IOException {
        Integer known = indexByName.get(name);
        if (known != null) {
            return known;
        }
        if (name.length() > MAX_NAME_CHARS) {
            throw line.damaged("the device's name is longer than " + MAX_NAME_CHARS + " characters; mend the line");
        }
        if (names.size() == (areFiles ? MAX_FILES : MAX_DEVICES)) {
            throw line.error("the trace names more than " + names.size()
                    + (areFiles ? " files; replay a part of it" : " devices; check --format and --columns"));
        }
        indexByName.put(name, names.size());
        names.add(name);
        return names.size() - 1;
    }

    /** The names by index, as a view that grows with the trace. */
    List<String> names() {
        return Collections.unmodifiableList(names);
    }
}
