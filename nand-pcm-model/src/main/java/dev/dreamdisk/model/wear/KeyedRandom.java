package dev.dreamdisk.model.wear;

/** Random numbers that follow from a key alone, so that nothing about them has to be stored. */
public final class KeyedRandom {
    /** Multiples of it, added to a key, give keys that are unrelated once mixed. */
    public static final long STRIDE = 0x9E3779B97F4A7C15L;

    private KeyedRandom() {}

    public static long mix(long value) {
        long bits = (value ^ value >>> 30) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ bits >>> 27) * 0x94D049BB133111EBL;
        return bits ^ bits >>> 31;
    }

    /** Strictly between 0 and 1. */
    public static double uniform(long key) {
        return ((double) (mix(key) >>> 12) + 0.5) * 0x1p-52;
    }
}
