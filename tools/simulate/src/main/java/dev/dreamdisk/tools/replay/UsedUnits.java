package dev.dreamdisk.tools.replay;

import com.carrotsearch.hppc.LongLongHashMap;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The units of each device that a trace reads or writes, numbered without gaps. It keeps a word of bits for each 64 units
 * of which any is used, so it grows with the addresses and not with the requests. Immutable.
 */
final class UsedUnits {
    private static final int WORD_SHIFT = 6;

    /** A key has the device above the word's place in it. Addresses end below 2^61, and units are 2^14 bytes. */
    private static final int DEVICE_SHIFT = 42;

    private final long[] keys;
    private final long[] words;

    /** The used units before each word, and then all. */
    private final long[] ranks;

    private UsedUnits(LongLongHashMap wordByKey) {
        keys = wordByKey.keys().toArray();
        Arrays.sort(keys);
        words = Arrays.stream(keys).map(wordByKey::get).toArray();
        ranks = new long[keys.length + 1];
        for (int index = 0; index < keys.length; index++) {
            ranks[index + 1] = ranks[index] + Long.bitCount(words[index]);
        }
    }

    /** Null if there are more than {@code maxUnits}. */
    static @Nullable UsedUnits of(Spool spool, int unitBytes, long maxUnits) throws IOException {
        LongLongHashMap wordByKey = new LongLongHashMap();
        long[] count = {0};
        spool.forEach(request -> {
            if (request.operation == TraceOperation.READ || request.operation == TraceOperation.WRITE) {
                long last = (request.offsetBytes + request.lengthBytes - 1) / unitBytes;
                for (long unit = request.offsetBytes / unitBytes; unit <= last; unit = (unit | Long.SIZE - 1) + 1) {
                    long key = keyOf(request.device, unit);
                    long before = wordByKey.get(key);
                    long bits = -1L << unit & -1L >>> ~Math.min(last, unit | Long.SIZE - 1);
                    if ((bits & ~before) != 0) {
                        wordByKey.put(key, before | bits);
                        count[0] += Long.bitCount(bits & ~before);
                    }
                }
            }
            return count[0] <= maxUnits;
        });
        return count[0] <= maxUnits ? new UsedUnits(wordByKey) : null;
    }

    private static long keyOf(int device, long unit) {
        return (long) device << DEVICE_SHIFT | unit >>> WORD_SHIFT;
    }

    long count() {
        return ranks[keys.length];
    }

    /** The unit's number if it is used; otherwise the complement of the next used one's. */
    long rank(int device, long unit) {
        int index = Arrays.binarySearch(keys, keyOf(device, unit));
        if (index < 0) {
            return ~ranks[~index];
        }
        long rank = ranks[index] + Long.bitCount(words[index] & ~(-1L << unit));
        return (words[index] >>> unit & 1) == 0 ? ~rank : rank;
    }
}
