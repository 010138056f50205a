package dev.dreamdisk.dream.wordline;

/**
 * How one area of a wordline, user or OOB, is coded. It is one word of the trailer:
 *
 * <pre>
 *  63      42 41        30 29      25 24     20 19    4 3      0
 * |  check   | splitWords | highType | lowType | bytes | coding |
 * </pre>
 *
 * TLC and QLC have no types, and their bytes run on into the place of the first.
 */
final class AreaLayout {
    private static final int BYTES_SHIFT = 4;
    private static final int LOW_TYPE_SHIFT = 20;
    private static final int HIGH_TYPE_SHIFT = 25;
    private static final int SPLIT_SHIFT = 30;
    private static final int CHECK_SHIFT = 42;

    /** The area's length in each plane. */
    final int words;

    final int planes;
    Coding coding = Coding.PLAIN;
    int bytes;

    /** DREAM: the bits in a group of the first and of the second zone. */
    int lowType;

    int highType;

    /** DREAM: where the second zone starts. BDC: the first page's length. Shaped: where the free cells start. */
    int splitWords;

    AreaLayout(int words, int planes) {
        this.words = words;
        this.planes = planes;
    }

    /** Lays out {@code newBytes}, of which the first page has {@code firstPageBytes}, for the least damage. */
    AreaCode plan(Coding newCoding, int newBytes, int firstPageBytes) {
        if (!newCoding.suits(planes)) {
            throw new IllegalArgumentException(
                    (planes == 1 ? "SLC cells take only plain coding" : "TLC and QLC cells take plain or dream1")
                            + ", not " + newCoding);
        }
        if (newBytes < 0 || newBytes > capacityBytes()) {
            throw new IllegalArgumentException(newBytes + " bytes do not fit an area of " + capacityBytes());
        }
        coding = newCoding;
        bytes = newBytes;
        lowType = 0;
        highType = 0;
        splitWords = 0;
        AreaCode code = code();
        code.plan(this, firstPageBytes);
        return code;
    }

    AreaCode code() {
        return planes > 2 ? PlainCode.INSTANCE : AreaCode.of(coding);
    }

    /** The longs that the bytes take up. */
    int dataWords() {
        return Bits.ceilDiv(bytes, Long.BYTES);
    }

    long pack() {
        long fields = coding.id()
                | (long) bytes << BYTES_SHIFT
                | (long) lowType << LOW_TYPE_SHIFT
                | (long) highType << HIGH_TYPE_SHIFT
                | (long) splitWords << SPLIT_SHIFT;
        return fields | Scrambler.hash(~fields) << CHECK_SHIFT;
    }

    /** Takes a trailer word, and says whether it describes something that can be decoded. */
    boolean unpack(long word) {
        Coding named = Coding.ofId(field(word, 0, BYTES_SHIFT));
        if (named == null || !named.suits(planes)) {
            return false;
        }
        coding = named;
        int bytesEnd = planes > 2 ? HIGH_TYPE_SHIFT : LOW_TYPE_SHIFT;
        bytes = field(word, BYTES_SHIFT, bytesEnd);
        lowType = field(word, bytesEnd, HIGH_TYPE_SHIFT);
        highType = field(word, HIGH_TYPE_SHIFT, SPLIT_SHIFT);
        splitWords = field(word, SPLIT_SHIFT, CHECK_SHIFT);
        return pack() == word && bytes <= capacityBytes() && splitWords <= words && code().accepts(this);
    }

    /** Codes that work on pairs of words cannot use an odd one, so none does. */
    private int capacityBytes() {
        return (words & ~1) * planes * Long.BYTES;
    }

    private static int field(long word, int fromBit, int toBit) {
        return (int) (word >>> fromBit) & ((1 << (toBit - fromBit)) - 1);
    }
}
