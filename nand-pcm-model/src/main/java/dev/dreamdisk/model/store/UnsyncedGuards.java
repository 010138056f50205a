package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/** The guards of the commits that are not known to be synced. A commit is named by the number of its first sector. */
final class UnsyncedGuards {
    private static final class Guard {
        final long commit;
        final Recovery.FileRange range;
        final int checksum;
        long releasedBy = Long.MAX_VALUE;

        Guard(long commit, Recovery.FileRange range, int checksum) {
            this.commit = commit;
            this.range = range;
            this.checksum = checksum;
        }
    }

    private final List<Guard> guards = new ArrayList<>();
    private final NavigableMap<Long, Guard> unreleased = new TreeMap<>();

    void add(long commit, long offset, int bytes, int checksum) {
        Guard guard = new Guard(commit, new Recovery.FileRange(offset, bytes), checksum);
        guards.add(guard);
        unreleased.put(offset, guard);
    }

    void release(long commit, long offset, long bytes) {
        NavigableMap<Long, Guard> within = unreleased.subMap(offset, true, offset + bytes, false);
        within.values().forEach(guard -> guard.releasedBy = commit);
        within.clear();
    }

    /** The end of the most commits, up to {@code end}, after which the file holds all data that is guarded and not released. */
    long lastWholeEnd(ImageFile file, long end) throws IOException {
        long whole = end;
        for (int index = guards.size() - 1; index >= 0; index--) {
            Guard guard = guards.get(index);
            if (isNeeded(guard, whole) && !holds(guard, file)) {
                whole = guard.commit;
            }
        }
        return whole;
    }

    /** The data that the commits before {@code end} rely on. */
    List<Recovery.FileRange> neededBefore(long end) {
        return guards.stream()
                .filter(guard -> isNeeded(guard, end))
                .map(guard -> guard.range)
                .toList();
    }

    private static boolean isNeeded(Guard guard, long end) {
        return guard.commit < end && guard.releasedBy >= end;
    }

    private static boolean holds(Guard guard, ImageFile file) throws IOException {
        ByteBuffer data = ByteBuffer.allocate(guard.range.bytes());
        file.read(guard.range.offset(), data);
        CRC32C crc = new CRC32C();
        crc.update(data.flip());
        return (int) crc.getValue() == guard.checksum;
    }
}
