package dev.dreamdisk.dream.wordline;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Bit fields of a stream of longs, lowest bit first. An operation may touch the word after its field. */
final class Bits {
    /** Views a byte array as little-endian longs, at any byte offset. */
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Bits() {}

    /** The 64 bits from {@code position} on. */
    static long peek(long[] stream, int position) {
        int word = position >>> 6;
        return stream[word] >>> position | stream[word + 1] << 1 << ~position;
    }

    /** Writes 64 bits at {@code position}, keeping the bits before them and not those after. */
    static void put(long[] stream, int position, long bits) {
        int word = position >>> 6;
        stream[word] = (stream[word] & ~(-1L << position)) | bits << position;
        stream[word + 1] = bits >>> 1 >>> ~position;
    }

    /** Copies whole words out of the stream. */
    static void read(long[] stream, int position, long[] target, int targetWord, int words) {
        if (position % Long.SIZE == 0) {
            System.arraycopy(stream, position >>> 6, target, targetWord, words);
            return;
        }
        for (int i = 0; i < words; i++) {
            target[targetWord + i] = peek(stream, position + i * Long.SIZE);
        }
    }

    /** Copies whole words into the stream, as {@link #put} does. */
    static void write(long[] source, int sourceWord, int words, long[] stream, int position) {
        if (position % Long.SIZE == 0) {
            System.arraycopy(source, sourceWord, stream, position >>> 6, words);
            return;
        }
        for (int i = 0; i < words; i++) {
            put(stream, position + i * Long.SIZE, source[sourceWord + i]);
        }
    }

    static int ceilDiv(int dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
