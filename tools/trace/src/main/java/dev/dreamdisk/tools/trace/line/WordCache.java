package dev.dreamdisk.tools.trace.line;

import java.util.Arrays;

/** Remembers a number for each run of bytes, so that a word is understood only once. */
public final class WordCache {
    public static final int UNKNOWN = -1;

    private static final int MAX_ENTRIES = 1 << 17;
    private static final int MAX_KEY_BYTES = 512;
    private static final int MAX_PROBES = 32;

    private byte[][] keys = new byte[64][];
    private int[] values = new int[64];
    private int size;

    public int get(byte[] bytes, int from, int to) {
        int slot = slotOf(bytes, from, to);
        return slot < 0 || keys[slot] == null ? UNKNOWN : values[slot];
    }

    /** For a run that {@link #get} does not know. The table is a bounded cache, so it may decline. */
    public void put(byte[] bytes, int from, int to, int value) {
        if (size == MAX_ENTRIES || to - from > MAX_KEY_BYTES) {
            return;
        }
        if (4 * size >= keys.length) {
            grow();
        }
        int slot = slotOf(bytes, from, to);
        if (slot >= 0) {
            keys[slot] = Arrays.copyOfRange(bytes, from, to);
            values[slot] = value;
            size++;
        }
    }

    private void grow() {
        byte[][] oldKeys = keys;
        int[] oldValues = values;
        keys = new byte[2 * oldKeys.length][];
        values = new int[keys.length];
        size = 0;
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldKeys[i] != null) {
                put(oldKeys[i], 0, oldKeys[i].length, oldValues[i]);
            }
        }
    }

    private int slotOf(byte[] bytes, int from, int to) {
        int hash = 0;
        for (int i = from; i < to; i++) {
            hash = (hash + bytes[i]) * 0x9e3779b1;
        }
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int slot = ((hash >>> 12) + probe) & (keys.length - 1);
            if (keys[slot] == null || matches(keys[slot], bytes, from, to)) {
                return slot;
            }
        }
        return -1;
    }

    // For words of a few bytes this beats Arrays.equals, which checks ranges and calls a stub.
    private static boolean matches(byte[] key, byte[] bytes, int from, int to) {
        if (key.length != to - from) {
            return false;
        }
        for (int i = 0; i < key.length; i++) {
            if (key[i] != bytes[from + i]) {
                return false;
            }
        }
        return true;
    }
}
