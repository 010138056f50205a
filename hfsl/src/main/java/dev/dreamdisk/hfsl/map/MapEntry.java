package dev.dreamdisk.hfsl.map;

/**
 * A page's word in the map. It is 0 only for a page that holds nothing, in NAND or in PCM.
 *
 * <pre>
 *    63     62  61  60   55  54   52  51   37  36  33  32       2  1    0
 * | plain | reads | epoch | writes | length | slot | wordline | state |
 * </pre>
 *
 * No page is longer than 16K, and slots from 16 on hold pages of at most 4K. So a length field above 16K stands for one
 * of those: each further 4K for 16 more slots, and the rest for the length.
 */
public final class MapEntry {
    public static final int NONE = 0;
    public static final int NAND = 1;
    public static final int LOST_TO_WEAR = 2;
    public static final int LOST_TO_DAMAGE = 3;

    private static final int WORDLINE_SHIFT = 2;
    private static final int SLOT_SHIFT = 33;
    private static final int LENGTH_SHIFT = 37;
    private static final int WRITES_SHIFT = 52;
    private static final int EPOCH_SHIFT = 55;
    private static final int READS_SHIFT = 61;
    private static final long USAGE = 0x7FFL << WRITES_SHIFT;
    private static final int MAX_LENGTH = 16 << 10;
    private static final int UNIT_BITS = 12;
    private static final int MAX_WRITES = 7;
    private static final int MAX_READS = 3;

    private MapEntry() {}

    public static int state(long entry) {
        return (int) entry & 3;
    }

    public static int wordline(long entry) {
        return (int) (entry >>> WORDLINE_SHIFT) & Integer.MAX_VALUE;
    }

    public static int slot(long entry) {
        int beyond = lengthField(entry) - MAX_LENGTH;
        return ((int) (entry >>> SLOT_SHIFT) & 15) + (beyond <= 0 ? 0 : 16 * (1 + (beyond - 1 >> UNIT_BITS)));
    }

    public static int storedBytes(long entry) {
        int field = lengthField(entry);
        return field <= MAX_LENGTH ? field : 1 + (field - 1 & (1 << UNIT_BITS) - 1);
    }

    /** Whether the wordline has plain coding, so that reading the page senses one plane. */
    public static boolean isPlain(long entry) {
        return entry < 0;
    }

    /** Recent writes: the count is halved for each epoch since the last one. */
    static int writes(long entry, int epoch) {
        int epochs = (epoch - (int) (entry >>> EPOCH_SHIFT)) & 63;
        return ((int) (entry >>> WRITES_SHIFT) & MAX_WRITES) >> Math.min(3, epochs);
    }

    /** Whether the page is mostly read, by a counter from 0 to 3 that reads raise and writes lower. */
    static boolean isReadMostly(long entry) {
        return reads(entry) >= 2;
    }

    static long afterWrite(long entry, int epoch) {
        return entry & ~USAGE
                | (long) Math.min(MAX_WRITES, writes(entry, epoch) + 1) << WRITES_SHIFT
                | (long) (epoch & 63) << EPOCH_SHIFT
                | (long) Math.max(0, reads(entry) - 1) << READS_SHIFT;
    }

    static long afterRead(long entry) {
        return reads(entry) == MAX_READS ? entry : entry + (1L << READS_SHIFT);
    }

    static long placed(long entry, int wordline, int slot, int storedBytes, boolean plain) {
        int length = slot < 16 ? storedBytes : MAX_LENGTH + (slot / 16 - 1 << UNIT_BITS) + storedBytes;
        return entry & USAGE
                | NAND
                | (long) wordline << WORDLINE_SHIFT
                | (long) (slot % 16) << SLOT_SHIFT
                | (long) length << LENGTH_SHIFT
                | (plain ? Long.MIN_VALUE : 0);
    }

    /** The entry without its place in NAND. */
    static long unplaced(long entry, int state) {
        return entry & USAGE | state;
    }

    private static int lengthField(long entry) {
        return (int) (entry >>> LENGTH_SHIFT) & 0x7FFF;
    }

    private static int reads(long entry) {
        return (int) (entry >>> READS_SHIFT) & MAX_READS;
    }
}
