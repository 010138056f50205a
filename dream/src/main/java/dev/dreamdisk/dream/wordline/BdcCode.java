package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * Our reading of the DREAM paper's baseline. The longer page fills the LSB plane from its start, and the shorter one
 * ends where the MSB plane ends, so that they share as few cells as they can. An unused bit takes the value that gives
 * its cell the lower level: an MSB is 1, and an LSB copies its MSB.
 */
final class BdcCode implements AreaCode {
    static final BdcCode INSTANCE = new BdcCode();

    private BdcCode() {}

    @Override
    public void plan(AreaLayout layout, int firstPageBytes) {
        int total = layout.dataWords();
        int first = Bits.ceilDiv(Math.max(0, Math.min(firstPageBytes, layout.bytes)), Long.BYTES);
        // What does not fit one plane runs over into the other.
        layout.splitWords = Math.max(total - layout.words, Math.min(first, layout.words));
    }

    @Override
    public boolean accepts(AreaLayout layout) {
        return shorterWords(layout) >= 0 && longerWords(layout) <= layout.words;
    }

    @Override
    public boolean encode(AreaLayout layout, Workspace work) {
        int longer = longerWords(layout);
        int shorter = shorterWords(layout);
        Arrays.fill(work.msb, 0, layout.words - shorter, -1L);
        System.arraycopy(work.stream, shorterStart(layout), work.msb, layout.words - shorter, shorter);
        System.arraycopy(work.stream, longerStart(layout), work.lsb, 0, longer);
        System.arraycopy(work.msb, longer, work.lsb, longer, layout.words - longer);
        return true;
    }

    @Override
    public void decode(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        int shorter = shorterWords(layout);
        System.arraycopy(work.msb, layout.words - shorter, work.stream, shorterStart(layout), shorter);
        System.arraycopy(work.lsb, 0, work.stream, longerStart(layout), longerWords(layout));
    }

    @Override
    public void expect(AreaLayout layout, double[] cellsByLevel) {
        int shared = Math.max(0, layout.dataWords() - layout.words);
        double quarter = shared * (Long.SIZE / 4.0);
        cellsByLevel[1] += quarter + (longerWords(layout) - shared) * (Long.SIZE / 2.0);
        cellsByLevel[2] += quarter + (shorterWords(layout) - shared) * (Long.SIZE / 2.0);
        cellsByLevel[3] += quarter;
    }

    @Override
    public void zones(AreaLayout layout, ZoneSink sink) {
        int lsbEnd = longerWords(layout);
        int msbStart = layout.words - shorterWords(layout);
        int middleStart = Math.min(lsbEnd, msbStart);
        int middleEnd = Math.max(lsbEnd, msbStart);
        sink.zone(0, middleStart, 1);
        sink.zone(middleStart, middleEnd, lsbEnd > msbStart ? 2 : 0);
        sink.zone(middleEnd, layout.words, 1);
    }

    private static int longerWords(AreaLayout layout) {
        return Math.max(layout.splitWords, layout.dataWords() - layout.splitWords);
    }

    private static int shorterWords(AreaLayout layout) {
        return layout.dataWords() - longerWords(layout);
    }

    private static int longerStart(AreaLayout layout) {
        return layout.splitWords == longerWords(layout) ? 0 : layout.splitWords;
    }

    private static int shorterStart(AreaLayout layout) {
        return layout.splitWords == longerWords(layout) ? layout.splitWords : 0;
    }
}
