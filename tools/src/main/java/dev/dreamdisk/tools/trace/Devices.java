package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers a trace's devices in the order of their first appearance. One thread owns it. */
final class Devices {
    private static final int MAX_DEVICES = 1 << 16;
    private static final int MAX_NAME_CHARS = 1024;

    private final Spellings spellings = new Spellings();
    private final Map<String, Integer> indexByName = new LinkedHashMap<>();

    /** The device that these bytes of the line stood for before, or {@link Spellings#UNKNOWN}. */
    int find(Line line, int from, int to) {
        return spellings.get(line.bytes, from, to);
    }

    /** Records that these bytes of the line stand for the device {@code name}. */
    int add(Line line, int from, int to, String name) throws IOException {
        if (name.length() > MAX_NAME_CHARS) {
            throw line.error("the device's name is longer than " + MAX_NAME_CHARS + " characters; mend the line");
        }
        int index = indexByName.computeIfAbsent(name, added -> indexByName.size());
        if (index == MAX_DEVICES) {
            throw line.error("the trace names more than " + MAX_DEVICES + " devices; check --format and --columns");
        }
        spellings.put(line.bytes, from, to, index);
        return index;
    }

    List<String> names() {
        return List.copyOf(indexByName.keySet());
    }
}
