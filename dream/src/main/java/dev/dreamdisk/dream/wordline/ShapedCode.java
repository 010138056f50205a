package dev.dreamdisk.dream.wordline;

/**
 * A distribution matcher: it reads the scrambled bits as if they were the output of a compressor for cells whose
 * levels follow e^(-lambda damage), and decompresses them, eight cells at a time.
 *
 * <p>How many bits a word of cells takes varies. So each word uses the gentlest {@link Codebook} that, on average,
 * still fits the bits left into the words left; the decoder knows both, and makes the same choice. The first half of
 * the stream goes to the even words and the second to the odd ones: the processor overlaps the two lanes, and a read
 * of one page may need only one.
 */
final class ShapedCode implements AreaCode {
    static final ShapedCode INSTANCE = new ShapedCode();

    /** Each lane aims to finish this early: about four standard deviations of what its last word takes. */
    private static final int MARGIN_BITS = 32;

    /** The books' {@link Codebook#scaledWordBits} from place 1 on, between one that is never enough and one that always is. */
    private static final long[] RATES = new long[Shaper.FULL + 2];

    static {
        for (int book = 0; book < Shaper.FULL; book++) {
            RATES[book + 1] = Shaper.BOOKS[book].scaledWordBits;
        }
        RATES[0] = -1;
        RATES[Shaper.FULL + 1] = Integer.MAX_VALUE;
    }

    private ShapedCode() {}

    @Override
    public boolean encode(AreaLayout layout, Workspace work) {
        int middle = middleBit(layout);
        int end = layout.bytes * Byte.SIZE;
        int even = 0;
        int odd = middle;
        int evenBook = 0;
        int oddBook = 0;
        int word = 0;
        work.streamToBytes(streamWords(layout));
        work.free(0, layout.words);

        for (int left = layout.words / 2; left > 0 && (even < middle || odd < end); left--) {
            if (even < middle) {
                evenBook = choose(evenBook, middle - even, left);
                even = Shaper.encodeWord(evenBook, work, even, word);
            }
            if (odd < end) {
                oddBook = choose(oddBook, end - odd, left);
                odd = Shaper.encodeWord(oddBook, work, odd, word + 1);
            }
            word += 2;
        }

        layout.splitWords = word;
        return even >= middle && odd >= end;
    }

    @Override
    public void decode(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        int middle = middleBit(layout);
        int toBit = toWord * Long.SIZE;
        // The even lane runs over into the odd lane's bits, so it goes first.
        if (fromWord * Long.SIZE < middle) {
            decodeLane(layout, work, 0, 0, middle, toBit);
        }
        if (toBit > middle) {
            decodeLane(layout, work, 1, middle, layout.bytes * Byte.SIZE, toBit);
        }
        work.bytesToStream(fromWord, toWord);
    }

    @Override
    public void expect(AreaLayout layout, double[] cellsByLevel) {
        int words = layout.words & ~1;
        double bits = layout.bytes * Byte.SIZE;
        int book = choose(Shaper.FULL / 2, layout.bytes * Byte.SIZE / 2, words / 2);
        if (book == 0) {
            addWords(book, bits / wordBits(book), cellsByLevel);
            return;
        }
        double above = (bits + 2 * MARGIN_BITS - words * wordBits(book - 1)) / (wordBits(book) - wordBits(book - 1));
        double upperWords = Math.max(0, Math.min(words, above));
        addWords(book, upperWords, cellsByLevel);
        addWords(book - 1, words - upperWords, cellsByLevel);
    }

    @Override
    public void zones(AreaLayout layout, ZoneSink sink) {
        double bits = layout.bytes * Byte.SIZE;
        sink.zone(0, layout.splitWords, bits / (layout.splitWords * Long.SIZE));
        sink.zone(layout.splitWords, layout.words, 0);
    }

    private static int middleBit(AreaLayout layout) {
        return layout.dataWords() / 2 * Long.SIZE;
    }

    /** The first book that is dense enough, or {@link Shaper#FULL}. The search starts at a hint. */
    private static int choose(int hint, int bitsLeft, int wordsLeft) {
        long needed = (bitsLeft + MARGIN_BITS) * (long) Codebook.RATE_SCALE;
        // The choice dithers between two neighbours, where a branch would often be mispredicted.
        int book = hint
                - 1
                + (int) (RATES[hint] * wordsLeft - needed >>> 63)
                + (int) (RATES[hint + 1] * wordsLeft - needed >>> 63);
        while (RATES[book + 1] * wordsLeft < needed) {
            book++;
        }
        while (RATES[book] * wordsLeft >= needed) {
            book--;
        }
        return book;
    }

    private void decodeLane(AreaLayout layout, Workspace work, int lane, int start, int end, int toBit) {
        int stop = Math.min(end, toBit);
        int position = start;
        int book = 0;
        int word = lane;
        for (int left = layout.words / 2; left > 0 && position < stop; left--) {
            book = choose(book, end - position, left);
            position = Shaper.decodeWord(book, work, position, word);
            word += 2;
        }
    }

    private double wordBits(int book) {
        return book < Shaper.FULL
                ? (double) Shaper.BOOKS[book].scaledWordBits / Codebook.RATE_SCALE
                : Shaper.FULL_WORD_BITS;
    }

    private void addWords(int book, double words, double[] cellsByLevel) {
        for (int level = 1; level < CellDamage.LEVELS; level++) {
            cellsByLevel[level] +=
                    words * (book < Shaper.FULL ? Shaper.BOOKS[book].wordLevels[level] : Long.SIZE / 4.0);
        }
    }
}
