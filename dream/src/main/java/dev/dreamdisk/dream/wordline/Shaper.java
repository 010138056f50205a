package dev.dreamdisk.dream.wordline;

/**
 * Turns bits into words of 64 cells by the {@link Codebook}s, and back. This is nearly all of shaping's time, so the
 * books lie end to end in constant tables, which spares the JIT their bounds checks, and the bits are in
 * {@link Workspace#bytes}, where one load finds 57 from any position on. A group takes at most 22. Shifts by a variable
 * count are slow in Java 17, so most are multiplications by a power of two from the tables.
 */
final class Shaper {
    static final Codebook[] BOOKS = Codebook.load();

    /** The book after the last, in which a cell takes two bits as they come. */
    static final int FULL = BOOKS.length;

    static final int FULL_WORD_BITS = 2 * Long.SIZE;

    private static final int WORD_GROUPS = 8;
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
    private static final char[] BY_RANK = RankedCode.Eight.COMBINATIONS.byRank;
    private static final int PREFIX_BITS = Codebook.MAX_PREFIX_BITS;
    private static final int PREFIX_MASK = (1 << PREFIX_BITS) - 1;

    /** Each book has 1,024 places in each table, and this masks where they start. */
    private static final int BOOK_MASK = 63 << PREFIX_BITS;

    private static final int PLACES = BOOK_MASK + 2 * PREFIX_MASK;

    /** By the next bits of the stream, how many of them the group takes. */
    private static final byte[] LENGTHS = new byte[PLACES];

    /** By the next bits of the stream, where the fields of the group's bucket start. */
    private static final char[] BUCKETS = new char[PLACES];

    /** The fields of each bucket of each book, at the offsets that follow. */
    private static final int[] FIELDS = new int[PLACES];

    private static final int RANK_MASK = 0;
    private static final int RANK_FACTOR = 1;
    private static final int FIRST_RANK = 2;
    private static final int PREFIX = 3;
    private static final int PAST_PREFIX = 4;
    private static final int PAST_GROUP = 5;
    private static final int LENGTH = 6;
    private static final int FIELDS_PER_BUCKET = 8;

    /** By combination: its place in its bucket (bits 10 up), and where the bucket's fields start within a book's. */
    private static final int[] PLACE_OF = new int[BY_RANK.length];

    static {
        for (int bucket = 0; bucket < Codebook.BUCKETS; bucket++) {
            int first = Codebook.firstRank(bucket);
            for (int place = 0; place < 1 << Codebook.rankBits(bucket); place++) {
                PLACE_OF[BY_RANK[first + place]] = place << PREFIX_BITS | bucket * FIELDS_PER_BUCKET;
            }
            for (int book = 0; book < FULL; book++) {
                enter(book, bucket, BOOKS[book].prefixes[bucket], BOOKS[book].prefixBits[bucket]);
            }
        }
    }

    private Shaper() {}

    /** Codes one word of cells from the bits at {@code position}, and returns the position after them. */
    static int encodeWord(int book, Workspace work, int position, int word) {
        if (book == FULL) {
            work.lsb[word] = Bits.peek(work.stream, position);
            work.msb[word] = Bits.peek(work.stream, position + Long.SIZE);
            return position + FULL_WORD_BITS;
        }
        byte[] bytes = work.bytes;
        int table = book << PREFIX_BITS & BOOK_MASK;
        int at = position;
        long even = 0;
        long odd = 0;
        // One load has the next prefix too, so the chain from each group to the next does not pass through the stream.
        long bits = peek(bytes, at);
        int first = table + ((int) bits & PREFIX_MASK);
        for (int pair = 0; pair < WORD_GROUPS / 2; pair++) {
            int firstLength = LENGTHS[first];
            even = even >>> Character.SIZE | combination(first, (int) bits);
            bits >>>= firstLength;
            int second = table + ((int) bits & PREFIX_MASK);
            int secondLength = LENGTHS[second];
            odd = odd >>> Character.SIZE | combination(second, (int) bits);
            first = table + ((int) (bits >>> secondLength) & PREFIX_MASK);
            at += firstLength + secondLength;
            bits = peek(bytes, at);
        }
        work.msb[word] = Long.rotateLeft((even >>> 8 & EVEN_BYTES) | (odd & ~EVEN_BYTES), work.turnBits);
        work.lsb[word] = Long.rotateLeft((even & EVEN_BYTES) | (odd << 8 & ~EVEN_BYTES), work.turnBits);
        return at;
    }

    /**
     * The inverse of {@link #encodeWord}. It keeps the bits before {@code position}, and not those after its own. Cells
     * that no prefix leads to give wrong bits, but not too many.
     */
    static int decodeWord(int book, Workspace work, int position, int word) {
        byte[] bytes = work.bytes;
        int at = position;
        long kept = bytes[at >>> 3] & ~(-1 << (at & 7));
        if (book == FULL) {
            for (int half = 0; half < 4; half++, at += Integer.SIZE) {
                long bits = (half < 2 ? work.lsb[word] : work.msb[word]) >>> half * Integer.SIZE & 0xFFFFFFFFL;
                kept = put(bytes, at, kept, bits, Integer.SIZE);
            }
            return at;
        }
        int table = book << PREFIX_BITS & BOOK_MASK;
        long msb = Long.rotateRight(work.msb[word], work.turnBits);
        long lsb = Long.rotateRight(work.lsb[word], work.turnBits);
        long even = (msb << 8 & ~EVEN_BYTES) | (lsb & EVEN_BYTES);
        long odd = (msb & ~EVEN_BYTES) | (lsb >>> 8 & EVEN_BYTES);
        for (int pair = 0; pair < WORD_GROUPS / 2; pair++) {
            int firstPlace = PLACE_OF[(char) even];
            int secondPlace = PLACE_OF[(char) odd];
            even >>>= Character.SIZE;
            odd >>>= Character.SIZE;
            int first = table + (firstPlace & PREFIX_MASK);
            int second = table + (secondPlace & PREFIX_MASK);
            int length = FIELDS[first + LENGTH] + FIELDS[second + LENGTH];
            long bits = bits(first, firstPlace) + (long) bits(second, secondPlace) * FIELDS[first + PAST_GROUP];
            kept = put(bytes, at, kept, bits, length);
            at += length;
        }
        return at;
    }

    private static long peek(byte[] bytes, int position) {
        return (long) Bits.LONGS.get(bytes, position >>> 3) >>> (position & 7);
    }

    /** Writes bits after those {@code kept} in their first byte, and returns those of their last. */
    private static long put(byte[] bytes, int position, long kept, long bits, int length) {
        long joined = kept | bits << (position & 7);
        Bits.LONGS.set(bytes, position >>> 3, joined);
        return joined >>> ((position & 7) + length & ~7);
    }

    /** The level combination that the bits select, in the highest 16 bits. */
    private static long combination(int index, int bits) {
        int bucket = BUCKETS[index];
        int place = (bits & FIELDS[bucket + RANK_MASK]) * FIELDS[bucket + RANK_FACTOR] >>> PREFIX_BITS;
        return (long) BY_RANK[(char) (FIELDS[bucket + FIRST_RANK] + place)] << Long.SIZE - Character.SIZE;
    }

    private static int bits(int bucket, int place) {
        return FIELDS[bucket + PREFIX] + (place >>> PREFIX_BITS) * FIELDS[bucket + PAST_PREFIX];
    }

    private static void enter(int book, int bucket, int prefix, int prefixBits) {
        if (prefixBits == 0) {
            return;
        }
        int table = book << PREFIX_BITS;
        int fields = table + bucket * FIELDS_PER_BUCKET;
        int length = prefixBits + Codebook.rankBits(bucket);
        FIELDS[fields + RANK_MASK] = (1 << length) - (1 << prefixBits);
        FIELDS[fields + RANK_FACTOR] = 1 << PREFIX_BITS - prefixBits;
        FIELDS[fields + FIRST_RANK] = Codebook.firstRank(bucket);
        FIELDS[fields + PREFIX] = prefix;
        FIELDS[fields + PAST_PREFIX] = 1 << prefixBits;
        FIELDS[fields + PAST_GROUP] = 1 << length;
        FIELDS[fields + LENGTH] = length;
        for (int bits = prefix; bits <= PREFIX_MASK; bits += 1 << prefixBits) {
            LENGTHS[table + bits] = (byte) length;
            BUCKETS[table + bits] = (char) fields;
        }
    }
}
