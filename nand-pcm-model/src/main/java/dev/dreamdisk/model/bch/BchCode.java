package dev.dreamdisk.model.bch;

/**
 * A shortened, systematic, binary BCH code over GF(2^14). No call allocates.
 *
 * <p>Like any bounded-distance decoder, it may take a word with too many errors for another codeword. That is likely
 * when it corrects only a few bits, so callers keep a checksum as well.
 */
public final class BchCode {
    private static final int MAX_CORRECTABLE_BITS = 100;

    private final int dataWords;
    private final int parityBytes;
    private final Divider divider;
    private final ErrorLocator locator;
    private final long[] remainder;
    private final int[] errorDegrees;

    /** A code for {@code dataWords} longs that corrects up to {@code correctableBits} errors in data and parity. */
    public BchCode(int dataWords, int correctableBits) {
        if (correctableBits < 1 || correctableBits > MAX_CORRECTABLE_BITS) {
            throw new IllegalArgumentException(
                    "BCH corrects 1 to " + MAX_CORRECTABLE_BITS + " bits, not " + correctableBits);
        }
        int maxWords = (GaloisField.ORDER - GaloisField.BITS * correctableBits) / Long.SIZE;
        if (dataWords < 1 || dataWords > maxWords) {
            throw new IllegalArgumentException("a codeword holds 1 to " + maxWords + " longs, not " + dataWords);
        }
        this.dataWords = dataWords;
        parityBytes = parityBytes(correctableBits);
        divider = Divider.of(correctableBits);
        locator = new ErrorLocator(correctableBits);
        remainder = new long[(parityBytes + Long.BYTES - 1) / Long.BYTES + 1];
        errorDegrees = new int[correctableBits];
    }

    public static int parityBytes(int correctableBits) {
        return (GaloisField.BITS * correctableBits + Byte.SIZE - 1) / Byte.SIZE;
    }

    /** Writes {@link #parityBytes} bytes. Bits that the generator's degree leaves over are zero. */
    public void encode(long[] data, byte[] parity, int parityOffset) {
        divider.divide(data, dataWords, remainder);
        for (int i = 0; i < parityBytes; i++) {
            parity[parityOffset + i] = (byte) (remainder[i / Long.BYTES] >>> i * Byte.SIZE);
        }
    }

    /**
     * Corrects the data in place, and returns the number of wrong bits in data and parity. Returns -1, and changes
     * nothing, if they are too many.
     */
    public int correct(long[] data, byte[] parity, int parityOffset) {
        divider.divide(data, dataWords, remainder);
        for (int i = 0; i < parityBytes; i++) {
            remainder[i / Long.BYTES] ^= (parity[parityOffset + i] & 0xFFL) << i * Byte.SIZE;
        }
        long any = 0;
        for (long word : remainder) {
            any |= word;
        }
        if (any == 0) {
            return 0;
        }
        int dataBits = dataWords * Long.SIZE;
        int codewordBits = dataBits + divider.degree;
        int errors = locator.locate(remainder, divider.degree, codewordBits, errorDegrees);
        for (int i = 0; i < errors; i++) {
            int bit = codewordBits - 1 - errorDegrees[i];
            if (bit < dataBits) {
                data[bit >>> 6] ^= 1L << bit;
            }
        }
        return errors;
    }
}
